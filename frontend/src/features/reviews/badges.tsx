import { Badge } from "@mantine/core";
import { BadgeCheck, Clock, type LucideIcon, PencilLine, TriangleAlert, Undo2 } from "lucide-react";
import type { Schemas } from "../../shared/api/types";
import type { ReviewEntry } from "./reviewQueries";

// Green is the colour of "meets". A study that is approved may well say "exceeds".
const LOOKS = {
  approved: ["blue", BadgeCheck],
  waiting: ["gray", Clock],
  changes: ["orange", PencilLine],
  doubtful: ["orange", TriangleAlert],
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

export function StatusBadge({ review: { status, issue } }: { review: ReviewEntry }) {
  if (status === "open") return <StateBadge look="waiting">Open</StateBadge>;
  if (status === "changes-requested") return <StateBadge look="changes">Changes requested</StateBadge>;
  if (status === "approved")
    return <StateBadge look="approved">{`Approved: issue ${issue?.number}`}</StateBadge>;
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
