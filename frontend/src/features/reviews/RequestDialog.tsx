import { Anchor, Button, Checkbox, Group, Modal, Stack, Text, TextInput } from "@mantine/core";
import { useState } from "react";
import { Link, useNavigate } from "react-router";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { MentionTextarea } from "../../shared/people/MentionTextarea";
import { useMembers } from "../../shared/people/useMembers";
import { currentPath } from "../../shared/project/paths";
import { inProject } from "../../shared/project/remote";
import { ROLES } from "../../shared/project/roles";
import { useProject } from "../../shared/project/useProject";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { Loaded } from "../../shared/ui/Loading";
import { NumberField } from "../../shared/ui/NumberField";
import { type Review, reviewPath, useReviewAction } from "./reviewQueries";

interface RequestDialogProps {
  /** The review to take up again, at the current revision. */
  replaces?: Review;
  onClose: () => void;
}

export function RequestDialog({ replaces, onClose }: RequestDialogProps) {
  const id = useProject((state) => state.id);
  const me = useAccount().id;
  return (
    <Modal opened title={replaces ? "Ask again" : "Ask for a review"} size="lg" onClose={onClose}>
      <Loaded query={useMembers()}>
        {(members) => {
          const able = members.filter(
            (each) => each.user.id !== me && each.role !== "viewer" && each.is_active,
          );
          return able.length > 0 ? (
            <RequestForm able={able} replaces={replaces} onClose={onClose} />
          ) : (
            <Text size="sm">
              A review takes a second person, and nobody else here may review. An owner can invite a reviewer
              under{" "}
              <Anchor component={Link} to={`${currentPath(id)}/members`} inherit underline="always">
                Members
              </Anchor>
              .
            </Text>
          );
        }}
      </Loaded>
    </Modal>
  );
}

function RequestForm({ able, replaces, onClose }: RequestDialogProps & { able: Schemas["Membership"][] }) {
  const id = useProject((state) => state.id);
  const current = useProject((state) => state.revision);
  const isSaved = useProject((state) => state.pending === 0);
  const navigate = useNavigate();
  const names = able.map(({ user }) => user.username);
  const [ticked, setTicked] = useState(
    replaces?.reviewers.map(({ person }) => person.username) ?? (names.length === 1 ? names : []),
  );
  const reviewers = ticked.filter((name) => names.includes(name));
  const [description, setDescription] = useState("");
  const [chosen, setChosen] = useState<number | null>(null);
  const [depth, setDepth] = useState<Schemas["Depth"]>(replaces?.depth ?? {});
  const revision = chosen ?? current;
  const ask = useReviewAction(
    (name: string) =>
      api.POST("/api/v1/projects/{project_id}/reviews/", {
        params: inProject(id),
        body: { name, reviewers, revision, description, depth, replaces: replaces?.id },
      }),
    true,
  );

  function open(review: { id: string }) {
    onClose();
    navigate(reviewPath(id, review.id));
  }

  return (
    <Form onSubmit={(field) => ask.mutateAsync(field("name")).then(open, () => {})}>
      <Text size="sm">
        The review is of revision {revision}, with all its trees and consequences. You can go on editing
        meanwhile.{replaces && " It takes the place of this review, which is withdrawn."}
      </Text>
      <TextInput
        label="Name"
        name="name"
        placeholder="Preliminary design"
        defaultValue={replaces?.name}
        maxLength={200}
        required
        withAsterisk={false}
        autoComplete="off"
        data-autofocus
      />
      <Checkbox.Group
        label="Reviewers"
        description="All of them must approve."
        value={reviewers}
        onChange={setTicked}
      >
        <Stack gap="xs" mt="xs" mah="14rem" style={{ overflowY: "auto" }}>
          {able.map(({ user, role }) => (
            <Checkbox
              key={user.id}
              value={user.username}
              label={`${user.name} (${ROLES[role].toLowerCase()})`}
            />
          ))}
        </Stack>
      </Checkbox.Group>
      <MentionTextarea
        label="Note for the reviewers"
        value={description}
        onChange={setDescription}
        maxLength={10_000}
        autosize
        minRows={2}
      />
      <details>
        <summary>Revision and analyses</summary>
        <Group mt="xs" align="flex-start" grow>
          <NumberField
            label="Revision"
            placeholder={String(current)}
            optional
            integer
            min={1}
            max={current}
            value={chosen}
            onCommit={setChosen}
          />
          <NumberField
            label="Trials of the uncertainty"
            placeholder="The usual number"
            optional
            integer
            min={0}
            value={depth.uncertainty}
            onCommit={(trials) => setDepth({ ...depth, uncertainty: trials ?? undefined })}
          />
          <NumberField
            label="Seed"
            integer
            min={0}
            value={depth.seed ?? 0}
            onCommit={(seed) => setDepth({ ...depth, seed })}
          />
        </Group>
        <Checkbox
          mt="sm"
          label="Add each tree's sensitivity"
          checked={depth.sensitivity ?? false}
          onChange={(event) => setDepth({ ...depth, sensitivity: event.currentTarget.checked })}
        />
      </details>
      <ErrorNotice error={ask.error} />
      <Group justify="flex-end">
        {!isSaved && <Text size="sm">Some of your edits have not reached the server yet.</Text>}
        <Button type="submit" loading={ask.isPending} disabled={!isSaved || reviewers.length === 0}>
          Ask for the review
        </Button>
      </Group>
    </Form>
  );
}
