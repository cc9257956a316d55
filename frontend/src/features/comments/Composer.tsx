import { Button, Group, Stack } from "@mantine/core";
import { useState } from "react";
import { useAccount } from "../../shared/api/account";
import { MentionTextarea } from "../../shared/people/MentionTextarea";
import { useMembers } from "../../shared/people/useMembers";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject } from "../../shared/project/useProject";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { useAction } from "../../shared/ui/useAction";

interface ComposerProps {
  /** Names the draft, which outlives the component and a reload. Use it as the `key` too. */
  subject: string;
  label: string;
  action: string;
  initial?: string;
  send: (text: string) => Promise<{ data?: unknown }>;
  onClose?: () => void;
}

export function Composer({ subject, label, action, initial = "", send, onClose }: ComposerProps) {
  const projectId = useProject((state) => state.id);
  const draftKey = `hazardtree/comment/${useAccount().id}/${projectId}/${subject}`;
  const [text, showText] = useState(() => sessionStorage.getItem(draftKey) ?? initial);
  const hasColleagues = (useMembers().data?.length ?? 0) > 1;
  const post = useAction(send, { refresh: liveKey(projectId, "comments"), quiet: true });

  function close() {
    sessionStorage.removeItem(draftKey);
    showText("");
    onClose?.();
  }

  function submit() {
    if (text.trim() && !post.isPending) post.mutateAsync(text).then(close, () => {});
  }

  return (
    <Stack gap={6}>
      <MentionTextarea
        aria-label={label}
        placeholder={hasColleagues ? `${label}, @ to mention` : label}
        autosize
        minRows={1}
        maxRows={12}
        maxLength={20_000}
        autoFocus={Boolean(onClose)}
        readOnly={post.isPending}
        value={text}
        onChange={(value) => {
          showText(value);
          sessionStorage.setItem(draftKey, value);
        }}
        onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit()}
      />
      <ErrorNotice error={post.error} />
      {(text || onClose) && (
        <Group justify="flex-end" gap={6}>
          <Button size="xs" variant="default" onClick={close}>
            Cancel
          </Button>
          <Button
            size="xs"
            disabled={!text.trim()}
            loading={post.isPending}
            onClick={submit}
            title="Ctrl+Enter"
          >
            {action}
          </Button>
        </Group>
      )}
    </Stack>
  );
}
