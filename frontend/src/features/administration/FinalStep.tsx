import { Button, Group, TextInput } from "@mantine/core";
import { useState } from "react";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";

interface FinalStepProps {
  /** What must be typed before the button works. */
  word: string;
  action: string;
  request: { isPending: boolean; error: unknown };
  onConfirm: () => void;
}

/** The button of an act that cannot be taken back. */
export function FinalStep({ word, action, request, onConfirm }: FinalStepProps) {
  const [typed, setTyped] = useState("");
  const agrees = typed.trim().toLowerCase() === word;
  return (
    <Form onSubmit={() => agrees && onConfirm()}>
      <Group align="flex-end" gap="xs">
        <TextInput
          label={`Type “${word}” to confirm`}
          autoComplete="off"
          flex={1}
          value={typed}
          onChange={(event) => setTyped(event.currentTarget.value)}
        />
        <Button type="submit" color="red" disabled={!agrees} loading={request.isPending}>
          {action}
        </Button>
      </Group>
      <ErrorNotice error={request.error} />
    </Form>
  );
}
