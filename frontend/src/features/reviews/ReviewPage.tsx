import { Anchor, Group, Stack, Tabs } from "@mantine/core";
import type { ComponentType } from "react";
import { Link, useParams, useSearchParams } from "react-router";
import { asApiError } from "../../shared/api/client";
import { MentionedText } from "../../shared/people/MentionedText";
import { comparisonPath, revisionPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { Loaded } from "../../shared/ui/Loading";
import { NotFound } from "../../shared/ui/NotFound";
import { Page } from "../../shared/ui/Page";
import { When } from "../../shared/ui/When";
import { StatusBadge } from "./badges";
import { Checklist } from "./Checklist";
import { Decisions } from "./Decisions";
import { Discussion } from "./Discussion";
import { EndingButtons, Withdrawal } from "./Ending";
import { Figures } from "./Figures";
import { IssuedReport } from "./IssuedReport";
import { Reservations } from "./Reservations";
import { type Review, reviewPath, reviewsPath, useReview } from "./reviewQueries";

interface ReviewPageProps {
  /** Draws what changed between two revisions. `from` is null before the first issue. */
  Changes: ComponentType<{ from: number | null; to: number }>;
}

function Facts({ review }: { review: Review }) {
  const current = useProject((state) => state.revision);
  const { project, revision, replaces } = review;
  const link = (to: string, words: string) => (
    <Anchor component={Link} to={to} inherit underline="always">
      {words}
    </Anchor>
  );
  return (
    <Group gap="xs" mt={4}>
      <StatusBadge review={review} />
      <span className="ht-user-text">
        {review.author.name} asked on <When time={review.created} /> for a review of{" "}
        {link(revisionPath(project, revision), `revision ${revision}`)}.
        {replaces && <> It follows {link(reviewPath(project, replaces), "an earlier review")}.</>}
        {current > revision && (
          <>
            {" "}
            It does not cover {link(comparisonPath(project, revision, current), "what has changed since")}.
          </>
        )}
      </span>
    </Group>
  );
}

function Views({ review, Changes }: ReviewPageProps & { review: Review }) {
  const [search, setSearch] = useSearchParams();
  const { previous, findings, steps, replaced_revision: lastAsked } = review;
  // This comes beside the changes since the last issue and not in their place: the approval is of them all.
  const hasRework = lastAsked !== null && lastAsked !== review.revision && lastAsked !== previous?.revision;
  const views = ["changes", "discussion", ...(hasRework ? ["rework"] : [])];
  const view = views.find((each) => each === search.get("view")) ?? "checklist";
  return (
    <Tabs
      value={view}
      onChange={(next) => next && setSearch({ view: next }, { replace: true, preventScrollReset: true })}
    >
      <Tabs.List aria-label="Parts of the review" mb="md">
        <Tabs.Tab value="checklist">Checklist</Tabs.Tab>
        {hasRework && <Tabs.Tab value="rework">Changes since the earlier review</Tabs.Tab>}
        <Tabs.Tab value="changes">
          {previous ? `Changes since issue ${previous.number}` : "Whole study"}
        </Tabs.Tab>
        <Tabs.Tab value="discussion">Discussion{steps.length > 0 && ` (${steps.length})`}</Tabs.Tab>
      </Tabs.List>
      <Tabs.Panel value="checklist">
        <Stack gap="lg">
          <Figures review={review} />
          {findings && <Reservations review={review} all={findings.checklist.reservations} />}
          {findings && <Checklist review={review} list={findings.checklist} />}
        </Stack>
      </Tabs.Panel>
      {hasRework && (
        <Tabs.Panel value="rework">
          {view === "rework" && <Changes from={lastAsked} to={review.revision} />}
        </Tabs.Panel>
      )}
      <Tabs.Panel value="changes">
        {view === "changes" && <Changes from={previous?.revision ?? null} to={review.revision} />}
      </Tabs.Panel>
      <Tabs.Panel value="discussion">
        <Discussion review={review} />
      </Tabs.Panel>
    </Tabs>
  );
}

export function ReviewPage({ Changes }: ReviewPageProps) {
  const { reviewId = "" } = useParams();
  const projectId = useProject((state) => state.id);
  const query = useReview(reviewId);
  if (query.data ? query.data.project !== projectId : query.error && asApiError(query.error).status === 404)
    return (
      <NotFound
        title="There is no such review"
        text="It is not one of this project's."
        back={reviewsPath(projectId)}
      />
    );
  return (
    <Loaded query={query}>
      {(review) => (
        <Page
          key={review.id}
          wide
          title={review.name}
          description={<Facts review={review} />}
          actions={<EndingButtons review={review} />}
        >
          <Withdrawal review={review} />
          {review.description && <MentionedText text={review.description} />}
          {review.issue && <IssuedReport review={review} issue={review.issue} />}
          <Decisions review={review} />
          <Views review={review} Changes={Changes} />
        </Page>
      )}
    </Loaded>
  );
}
