import { Box, Button, Group, Stack, Text } from "@mantine/core";
import { Check, Pencil, RotateCcw, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { MentionedText } from "../../shared/people/MentionedText";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject } from "../../shared/project/useProject";
import { confirm } from "../../shared/ui/confirm";
import { IconButton } from "../../shared/ui/IconButton";
import { PersonAvatar } from "../../shared/ui/PersonAvatar";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";
import { Composer } from "./Composer";
import type { Thread } from "./useThreads";

const COMMENT = "/api/v1/projects/{project_id}/comments/{comment_id}/";

function Comment({ comment }: { comment: Schemas["Comment"] }) {
  const project_id = useProject((state) => state.id);
  const isOwner = useProject((state) => state.role === "owner");
  const canComment = useProject((state) => state.canComment);
  const isMine = useAccount().id === comment.author.id && canComment;
  const [editing, setEditing] = useState(false);
  const params = { path: { project_id, comment_id: comment.id } };
  const remove = useAction(() => api.DELETE(COMMENT, { params }), {
    refresh: liveKey(project_id, "comments"),
  });
  const askToDelete = () =>
    confirm(
      { title: "Delete this comment?", text: "It cannot be brought back.", action: "Delete" },
      remove.mutate,
    );

  return (
    <Stack gap={4}>
      <Group gap={8} wrap="nowrap">
        <PersonAvatar person={comment.author} aria-hidden />
        <Box flex={1} miw={0}>
          <Text size="xs" fw={600} truncate lh={1.25}>
            {comment.author.name}
          </Text>
          <Text size="xs" c="dimmed" lh={1.25}>
            <When time={comment.created} />
            {comment.edited && " · edited"}
          </Text>
        </Box>
        <Group gap={0} wrap="nowrap">
          {isMine && <IconButton icon={Pencil} label="Edit comment" onClick={() => setEditing(true)} />}
          {(isMine || isOwner) && <IconButton icon={Trash2} label="Delete comment" onClick={askToDelete} />}
        </Group>
      </Group>
      {editing ? (
        <Composer
          subject={`comment/${comment.id}`}
          label="Your comment"
          action="Save"
          initial={comment.text}
          send={(text) => api.PATCH(COMMENT, { params, body: { text } })}
          onClose={() => setEditing(false)}
        />
      ) : (
        <MentionedText text={comment.text} />
      )}
    </Stack>
  );
}

export function ThreadCard({ thread, heading }: { thread: Thread; heading?: ReactNode }) {
  const project_id = useProject((state) => state.id);
  const canComment = useProject((state) => state.canComment);
  const params = { path: { project_id, thread_id: thread.id } };
  const setResolved = useAction(
    (resolved: boolean) =>
      api.PATCH("/api/v1/projects/{project_id}/threads/{thread_id}/", { params, body: { resolved } }),
    { refresh: liveKey(project_id, "comments") },
  );

  return (
    <Stack component="article" aria-label={`Thread on ${thread.event}`} className="ht-panel" p="sm" gap="xs">
      {heading}
      {thread.comments.map((comment) => (
        <Comment key={comment.id} comment={comment} />
      ))}
      {canComment && !thread.resolved && (
        <Composer
          subject={`thread/${thread.id}`}
          label="Reply"
          action="Send reply"
          send={(text) =>
            api.POST("/api/v1/projects/{project_id}/threads/{thread_id}/comments/", {
              params,
              body: { text },
            })
          }
        />
      )}
      {thread.resolved && (
        <Text size="xs" c="green">
          Resolved by {thread.resolved_by?.name}, <When time={thread.resolved} />
        </Text>
      )}
      {canComment && (
        <Box>
          <Button
            size="compact-xs"
            variant="subtle"
            leftSection={thread.resolved ? <RotateCcw size={14} /> : <Check size={14} />}
            loading={setResolved.isPending}
            onClick={() => setResolved.mutate(!thread.resolved)}
          >
            {thread.resolved ? "Reopen" : "Resolve"}
          </Button>
        </Box>
      )}
    </Stack>
  );
}
