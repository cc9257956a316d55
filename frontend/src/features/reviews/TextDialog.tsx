import { Button, Group, Modal } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { MentionTextarea } from "../../shared/people/MentionTextarea";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { useReviewAction } from "./reviewQueries";

interface TextDialogProps {
  title: string;
  label: string;
  action: string;
  initial?: string;
  required?: boolean;
  danger?: boolean;
  send: (text: string) => Promise<{ data?: unknown }>;
  onClose: () => void;
  /** What will follow. */
  children: ReactNode;
}

/** A step that cannot be taken back, with the words that go with it. It stays open if the server refuses. */
export function TextDialog({
  title,
  label,
  action,
  initial = "",
  required,
  danger,
  send,
  onClose,
  children,
}: TextDialogProps) {
  const [text, setText] = useState(initial);
  const request = useReviewAction(send, true);
  return (
    <Modal opened title={title} size="lg" closeOnClickOutside={false} onClose={onClose}>
      <Form onSubmit={() => request.mutate(text, { onSuccess: onClose })}>
        {children}
        <MentionTextarea label={label} value={text} onChange={setText} autosize minRows={3} data-autofocus />
        <ErrorNotice error={request.error} />
        <Group justify="flex-end">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button
            type="submit"
            color={danger ? "red" : undefined}
            loading={request.isPending}
            disabled={required && !text.trim()}
          >
            {action}
          </Button>
        </Group>
      </Form>
    </Modal>
  );
}
