/** Whether a project stands at its approved revision. One that was never reviewed shows nothing. */

import { Anchor, Group, type GroupProps, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { Link } from "react-router";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { countOf } from "../../shared/numbers/format";
import { comparisonPath } from "../../shared/project/paths";
import { PROJECTS } from "../../shared/project/projectList";
import { useProject } from "../../shared/project/useProject";
import { ApprovedBadge, StateBadge } from "./badges";
import { type Approval, reviewPath, reviewsPath, useApproval } from "./reviewQueries";

function IssueBadge({ issue, isAtIssue }: { issue: Schemas["IssueEntry"]; isAtIssue: boolean }) {
  return isAtIssue ? (
    <ApprovedBadge issue={issue} />
  ) : (
    <StateBadge look="changes">{`Changed since issue ${issue.number}`}</StateBadge>
  );
}

/** For a row of the list of projects. */
export function ListedStanding({ project }: { project: { id: string; revision: number } }) {
  const { data } = useQuery({
    queryKey: [...PROJECTS, "approvals"],
    queryFn: () => unwrap(api.GET("/api/v1/approvals/")),
    gcTime: 0,
  });
  const approval = data?.find((each) => each.project === project.id);
  if (!approval) return null;
  const isAtIssue = approval.stands === "approved" && project.revision <= approval.revision;
  return (
    <>
      {approval.issue && <IssueBadge issue={approval.issue} isAtIssue={isAtIssue} />}
      {approval.under_review.length > 0 && <StateBadge look="waiting">In review</StateBadge>}
    </>
  );
}

function To({ to, children }: { to: string; children: string }) {
  return (
    <Anchor component={Link} to={to} size="sm" underline="always">
      {children}
    </Anchor>
  );
}

function UnderReview({ approval: { project, under_review: ids } }: { approval: Approval }) {
  const [only] = ids;
  if (!only) return null;
  return (
    <To to={ids.length > 1 ? reviewsPath(project) : reviewPath(project, only)}>
      {`${countOf(ids.length, "review")} under way`}
    </To>
  );
}

/** It goes by the model on show, so the first unsaved edit ends "approved". */
export function Standing(props: GroupProps) {
  const approval = useApproval().data;
  const revision = useProject((state) => state.revision);
  const isSaved = useProject((state) => state.pending === 0);
  const isFrozen = useProject((state) => state.isFrozen);
  if (!approval) return null;
  const { issue, project } = approval;
  const isAtIssue = isSaved && issue?.revision === revision;
  if (isFrozen ? !isAtIssue : !issue && approval.under_review.length === 0) return null;
  return (
    <Group role="status" aria-label="Approval" gap="sm" style={{ rowGap: 2 }} {...props}>
      {issue ? (
        <>
          <IssueBadge issue={issue} isAtIssue={isAtIssue} />
          <Text size="sm" c="dimmed">
            {isAtIssue
              ? `This is the approved revision, ${revision}.`
              : `What you see is not approved. Revision ${issue.revision} was.`}
          </Text>
          {revision > issue.revision && (
            <To to={comparisonPath(project, issue.revision, revision)}>What changed</To>
          )}
          <To to={reviewPath(project, issue.review)}>Issued report</To>
        </>
      ) : (
        <StateBadge look="waiting">Not approved</StateBadge>
      )}
      {!isFrozen && <UnderReview approval={approval} />}
    </Group>
  );
}

/** Above a page that has margins of its own. */
export const StandingAbove = () => <Standing px="lg" pt="sm" mx="auto" maw={1600} />;
