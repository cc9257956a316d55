import { Alert, Badge, Box, Button, Group, Text } from "@mantine/core";
import { useState } from "react";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { countOf } from "../../shared/numbers/format";
import { MentionedText } from "../../shared/people/MentionedText";
import { useProject } from "../../shared/project/useProject";
import { Section } from "../../shared/ui/Page";
import { PersonAvatar } from "../../shared/ui/PersonAvatar";
import { When } from "../../shared/ui/When";
import { ReviewerBadge } from "./badges";
import { rowsOf } from "./figureRows";
import { inReview, isUnderWay, type Review } from "./reviewQueries";
import { TextDialog } from "./TextDialog";

type Decision = Schemas["NewDecision"]["decision"];
type Reviewer = Schemas["ReviewerEntry"];

function caution({ able, state }: Reviewer): string | undefined {
  if (!able)
    return "They were removed, made a viewer or shut out, and no approval of theirs counts. Give them their role back, or ask again with other reviewers.";
  if (state === "lapsed")
    return "Reservations, reasons or new figures came after their approval, so it no longer counts.";
}

function ReviewerRow({ review, reviewer }: { review: Review; reviewer: Reviewer }) {
  const { person, time, edited } = reviewer;
  const said = review.steps.findLast(
    ({ author, kind }) => author.id === person.id && (kind === "approve" || kind === "request-changes"),
  )?.text;
  return (
    <Group component="li" gap="xs" align="flex-start" wrap="nowrap" py={4}>
      <PersonAvatar person={person} aria-hidden />
      <Box miw={0}>
        <Group gap="xs" mih={26} style={{ rowGap: 2 }}>
          <Text size="sm" fw={600} className="ht-user-text">
            {person.name}
          </Text>
          <ReviewerBadge reviewer={reviewer} />
          {edited && <Badge color="yellow">Also edited the model</Badge>}
          {time && (
            <Text size="xs" c="dimmed">
              <When time={time} />
            </Text>
          )}
        </Group>
        {said && <MentionedText text={said} />}
        {isUnderWay(review) && <Text size="xs">{caution(reviewer)}</Text>}
      </Box>
    </Group>
  );
}

/** What an approver should have in mind at the last moment. */
function Reminder({ review }: { review: Review }) {
  const verdicts = rowsOf(review.findings?.tops ?? []).map(({ summary }) => summary?.verdict);
  const count = (verdict: string) => verdicts.filter((each) => each === verdict).length;
  const reserved = review.findings?.checklist.reservations.length ?? 0;
  const notes = [
    count("exceeds") &&
      `${countOf(count("exceeds"), "figure exceeds its limit", "figures exceed their limits")}.`,
    count("undecided") && `${countOf(count("undecided"), "verdict is", "verdicts are")} undecided.`,
    reserved && `${countOf(reserved, "reservation was", "reservations were")} accepted, not mended.`,
    !verdicts.some(Boolean) && "No limit is set, so there is no verdict.",
  ].filter(Boolean);
  if (notes.length === 0) return null;
  return (
    <Alert color="yellow" py={6}>
      {notes.join(" ")} The report will say so.
    </Alert>
  );
}

function DecisionDialog({
  review,
  decision,
  onClose,
}: {
  review: Review;
  decision: Decision;
  onClose: () => void;
}) {
  // A reason that changes while this is open would be approved unread.
  const [seen] = useState(review.steps.at(-1)?.id ?? 0);
  const current = useProject((state) => state.revision);
  const send = (comment: string) =>
    api.POST("/api/v1/reviews/{review_id}/decisions/", {
      params: inReview(review.id),
      body: { decision, comment, seen },
    });
  if (decision === "request-changes")
    return (
      <TextDialog
        title="Ask for changes"
        label="What should change"
        action="Ask for changes"
        required
        send={send}
        onClose={onClose}
      >
        <Text size="sm">This stays in the review's record. You can still approve later.</Text>
      </TextDialog>
    );
  return (
    <TextDialog
      title={`Approve revision ${review.revision}`}
      label="Comment, if any"
      action="Approve"
      send={send}
      onClose={onClose}
    >
      <Text size="sm">
        Once all reviewers have approved, the report is issued with your name and this comment in it. A
        decision cannot be edited or deleted.
      </Text>
      {current > review.revision && (
        <Text size="sm">
          The project has since moved on to revision {current}, which you do not approve here.
        </Text>
      )}
      <Reminder review={review} />
    </TextDialog>
  );
}

export function Decisions({ review }: { review: Review }) {
  const me = useAccount().id;
  const [deciding, setDeciding] = useState<Decision>();
  const mine = review.reviewers.find(({ person, able }) => person.id === me && able);
  // Approving again settles a review that stalled while one of its reviewers was away.
  const othersAreAwaited = review.reviewers.some(({ state, able }) => !able || state !== "approved");
  const actions = mine && isUnderWay(review) && (
    <>
      <Button variant="default" onClick={() => setDeciding("request-changes")}>
        Ask for changes
      </Button>
      {!(mine.state === "approved" && othersAreAwaited) && (
        <Button disabled={Boolean(review.hindrance)} onClick={() => setDeciding("approve")}>
          Approve
        </Button>
      )}
    </>
  );
  return (
    <Section
      title="Reviewers"
      description={isUnderWay(review) && "It is approved when all of them approve."}
      actions={actions}
    >
      <Box component="ul" m={0} p={0}>
        {review.reviewers.map((reviewer) => (
          <ReviewerRow key={reviewer.person.id} review={review} reviewer={reviewer} />
        ))}
      </Box>
      {review.hindrance && (
        <Alert
          role="status"
          color={review.hindrance.code === "computing" ? "gray" : "yellow"}
          py={6}
          className="ht-user-text"
        >
          <strong>It cannot be approved yet.</strong> {review.hindrance.message}
        </Alert>
      )}
      {deciding && (
        <DecisionDialog review={review} decision={deciding} onClose={() => setDeciding(undefined)} />
      )}
    </Section>
  );
}
