import { Badge, Group } from "@mantine/core";
import { BadgeCheck, CircleX, Clock, type LucideIcon, PencilLine, TriangleAlert, Undo2 } from "lucide-react";
import type { Schemas } from "../../shared/api/types";
import { type ReviewEntry, useApproval } from "./reviewQueries";

// Green is the colour of "meets". A study that is approved may well say "exceeds".
const LOOKS = {
  approved: ["blue", BadgeCheck],
  waiting: ["gray", Clock],
  changes: ["orange", PencilLine],
  doubtful: ["orange", TriangleAlert],
  exceeds: ["red", CircleX],
  withdrawn: ["gray", Undo2],
} satisfies Record<string, [string, LucideIcon]>;

export type Look = keyof typeof LOOKS;

export function StateBadge({ look, children }: { look: Look; children: string }) {
  const [color, Icon] = LOOKS[look];
  return (
    <Badge color={color} miw="max-content" leftSection={<Icon size="1.15em" aria-hidden />}>
      {children}
    </Badge>
  );
}

const CONCERNS = {
  exceeds: ["exceeds", "A limit is exceeded"],
  undecided: ["doubtful", "A verdict is undecided"],
  reservations: ["doubtful", "With reservations"],
} as const;

/** "Approved" alone would be taken for "safe". */
export function ApprovedBadge({ issue: { number, concern } }: { issue: Schemas["IssueEntry"] }) {
  return (
    <Group component="span" display="inline-flex" gap={4}>
      <StateBadge look="approved">{`Approved: issue ${number}`}</StateBadge>
      {concern && <StateBadge look={CONCERNS[concern][0]}>{CONCERNS[concern][1]}</StateBadge>}
    </Group>
  );
}

export function StatusBadge({ review: { status, issue } }: { review: ReviewEntry }) {
  const latest = useApproval().data?.issue?.number ?? 0;
  if (status === "open") return <StateBadge look="waiting">Open</StateBadge>;
  if (status === "changes-requested") return <StateBadge look="changes">Changes requested</StateBadge>;
  if (status === "approved" && issue)
    return issue.number < latest ? (
      <StateBadge look="withdrawn">{`Issue ${issue.number}, superseded`}</StateBadge>
    ) : (
      <ApprovedBadge issue={issue} />
    );
  return <StateBadge look="withdrawn">{issue ? `Issue ${issue.number} withdrawn` : "Withdrawn"}</StateBadge>;
}

const STATES: Record<Schemas["ReviewerEntry"]["state"], [Look, string]> = {
  waiting: ["waiting", "No decision"],
  approved: ["approved", "Approved"],
  "changes-requested": ["changes", "Asked for changes"],
  lapsed: ["doubtful", "Approval lapsed"],
};

export function ReviewerBadge({ reviewer }: { reviewer: Schemas["ReviewerEntry"] }) {
  const [look, words] = reviewer.able
    ? STATES[reviewer.state]
    : (["doubtful", "Can no longer review"] as const);
  return <StateBadge look={look}>{words}</StateBadge>;
}
