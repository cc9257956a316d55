import { Text } from "@mantine/core";
import { modals } from "@mantine/modals";

interface Question {
  title: string;
  /** What will follow, and whether it can be taken back. */
  text: string;
  action: string;
  /** The other button, where "Cancel" could be taken for the action. */
  refusal?: string;
  danger?: boolean;
}

export function confirm(
  { title, text, action, refusal = "Cancel", danger = true }: Question,
  onConfirm: () => void,
): void {
  modals.openConfirmModal({
    title,
    children: (
      <Text size="sm" className="ht-user-text">
        {text}
      </Text>
    ),
    labels: { confirm: action, cancel: refusal },
    confirmProps: danger ? { color: "red" } : {},
    onConfirm,
  });
}
