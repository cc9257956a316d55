import { Box, Button, Group, Stack, Text } from "@mantine/core";
import { useState } from "react";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { MentionedText } from "../../shared/people/MentionedText";
import { MentionTextarea } from "../../shared/people/MentionTextarea";
import { useProject } from "../../shared/project/useProject";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { Section } from "../../shared/ui/Page";
import { PersonAvatar } from "../../shared/ui/PersonAvatar";
import { When } from "../../shared/ui/When";
import { inReview, type Review, useReviewAction } from "./reviewQueries";

type Step = Schemas["StepEntry"];

const DEEDS: Record<Step["kind"], string> = {
  comment: "commented",
  approve: "approved",
  "request-changes": "asked for changes",
  accept: "accepted a reservation",
  recompute: "had the figures computed again",
  withdraw: "withdrew the review",
};

function Entry({
  author,
  time,
  text,
  deed,
  about,
}: Pick<Step, "author" | "time" | "text"> & { deed: string; about?: string }) {
  return (
    <Group component="li" gap="xs" align="flex-start" wrap="nowrap">
      <PersonAvatar person={author} aria-hidden />
      <Box miw={0}>
        <Text size="sm" className="ht-user-text">
          <strong>{author.name}</strong> {deed}{" "}
          <Text span size="xs" c="dimmed">
            <When time={time} />
          </Text>
        </Text>
        {about && (
          <Text size="xs" c="dimmed" lineClamp={2} className="ht-user-text">
            {about}
          </Text>
        )}
        {text && <MentionedText text={text} />}
      </Box>
    </Group>
  );
}

function Composer({ review }: { review: Review }) {
  const [text, setText] = useState("");
  const send = useReviewAction(
    () => api.POST("/api/v1/reviews/{review_id}/comments/", { params: inReview(review.id), body: { text } }),
    true,
  );
  return (
    <Form onSubmit={() => send.mutate(undefined, { onSuccess: () => setText("") })}>
      <MentionTextarea
        label="Comment"
        placeholder="Type @ to mention someone"
        value={text}
        onChange={setText}
        readOnly={send.isPending}
        autosize
        minRows={2}
      />
      <ErrorNotice error={send.error} />
      <Group justify="flex-end">
        <Button type="submit" variant="default" loading={send.isPending} disabled={!text.trim()}>
          Add the comment
        </Button>
      </Group>
    </Form>
  );
}

export function Discussion({ review }: { review: Review }) {
  const canComment = useProject((state) => state.canComment);
  const messages = new Map(
    review.findings?.checklist.reservations.map(({ key, fault }) => [key, fault.message]),
  );
  return (
    <Section title="Discussion" description="Nothing here can be edited or deleted.">
      <Stack component="ol" gap="sm" m={0} p={0}>
        <Entry
          author={review.author}
          time={review.created}
          text={review.description}
          deed="asked for the review"
        />
        {review.steps.map((step) => (
          <Entry key={step.id} {...step} deed={DEEDS[step.kind]} about={messages.get(step.reservation)} />
        ))}
      </Stack>
      {canComment && <Composer review={review} />}
    </Section>
  );
}
