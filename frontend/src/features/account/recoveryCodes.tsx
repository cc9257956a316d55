import { Button, Code, Group, Stack, Text } from "@mantine/core";
import { modals } from "@mantine/modals";
import type { Schemas } from "../../shared/api/types";

/** In a dialog that only its button closes, so that they outlast the page that asked for them. */
export function showRecoveryCodes({ codes }: Schemas["RecoveryCodes"]): void {
  const text = codes.join("\n");
  const file = `data:text/plain,${encodeURIComponent(`Recovery codes for ${location.origin}\n\n${text}\n`)}`;
  modals.open({
    title: "Your recovery codes",
    withCloseButton: false,
    closeOnClickOutside: false,
    closeOnEscape: false,
    children: (
      <Stack gap="sm">
        <Text size="sm">
          Each stands in once for a code from your app. Keep them away from that device. They are not shown
          again.
        </Text>
        <Code block fz="sm">
          {text}
        </Code>
        <Group justify="flex-end" gap="xs">
          <Button component="a" variant="default" href={file} download="hazardtree-recovery-codes.txt">
            Download
          </Button>
          <Button onClick={() => modals.closeAll()}>I have kept them</Button>
        </Group>
      </Stack>
    ),
  });
}
