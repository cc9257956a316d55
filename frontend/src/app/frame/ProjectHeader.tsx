import { Avatar, Badge, Box, Group, Text, Tooltip } from "@mantine/core";
import { useDebouncedValue, useWindowEvent } from "@mantine/hooks";
import { Check, CloudOff, Redo2, RefreshCw, Undo2 } from "lucide-react";
import { useNavigate } from "react-router";
import ExportMenu from "../../features/exchange/ExportMenu";
import { WaitingNotice } from "../../features/runs/WaitingNotice";
import { capitalized, eventName } from "../../shared/model/partNames";
import { eventPath } from "../../shared/project/paths";
import type { Colleague } from "../../shared/project/store";
import { useProject, useProjectStore } from "../../shared/project/useProject";
import { IconButton } from "../../shared/ui/IconButton";
import { PersonAvatar } from "../../shared/ui/PersonAvatar";
import classes from "./frame.module.css";
import { ProjectNavigation } from "./ProjectNavigation";

const MOST_AVATARS = 4;

function People() {
  const store = useProjectStore();
  const people = useProject((state) => state.people);
  const events = useProject((state) => state.model.events);
  const navigate = useNavigate();

  function avatar({ user, selection }: Colleague) {
    const event = events.get(selection[0] ?? "");
    const { id, model } = store.getState();
    return (
      <Tooltip
        key={user.id}
        label={event ? `${user.name} is at “${eventName(event)}”` : `${user.name} is here`}
      >
        <button
          type="button"
          className={classes.person}
          aria-disabled={!event}
          onClick={() => event && navigate(eventPath(id, model, event.id))}
        >
          <PersonAvatar person={user} />
        </button>
      </Tooltip>
    );
  }

  const others = people.slice(MOST_AVATARS).map(({ user }) => user.name);
  return (
    <Group role="group" aria-label="Who is here" gap={2} wrap="nowrap" flex="none">
      {people.slice(0, MOST_AVATARS).map(avatar)}
      {others.length > 0 && (
        <Tooltip label={others.join(", ")}>
          <Avatar size={26} role="img" aria-label={others.join(", ")}>
            +{others.length}
          </Avatar>
        </Tooltip>
      )}
    </Group>
  );
}

function SaveState() {
  const connection = useProject((state) => state.connection);
  const canEdit = useProject((state) => state.canEdit);
  const isSaving = useProject((state) => state.pending > 0);
  const hasConflict = useProject((state) => state.conflicts.length > 0);
  // Most edits are saved within a blink, and an icon that flickers with each would distract.
  const [isSlow] = useDebouncedValue(isSaving, 300);
  let [Icon, word] = [Check, canEdit ? "Saved" : "Live"];
  if (connection === "offline" || connection === "closed") [Icon, word] = [CloudOff, "Offline"];
  else if (hasConflict) [Icon, word] = [CloudOff, "Conflict"];
  else if (isSaving) [Icon, word] = [isSlow ? RefreshCw : Check, "Saving"];
  else if (connection === "connecting") [Icon, word] = [RefreshCw, "Joining"];
  return (
    <Group
      role="status"
      aria-live="off"
      aria-label="Connection"
      gap={4}
      miw={62}
      wrap="nowrap"
      flex="none"
      c={Icon === CloudOff ? "yellow" : "dimmed"}
    >
      <Icon size={14} style={{ flex: "none" }} />
      <Text span size="xs" lh={1}>
        {word}
      </Text>
    </Group>
  );
}

function UndoButtons() {
  const { undo, redo } = useProjectStore();
  const canUndo = useProject((state) => state.canUndo);
  const canRedo = useProject((state) => state.canRedo);
  useWindowEvent("keydown", (event) => {
    const inText = (event.target as Element).closest?.("input:not([type=checkbox], [type=radio]), textarea");
    if (inText || event.altKey || event.defaultPrevented || !(event.ctrlKey || event.metaKey)) return;
    // On a Cyrillic keyboard the letter is known only by the key's place.
    const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace("Key", "");
    if (letter !== "Z" && letter !== "Y") return;
    event.preventDefault();
    (letter === "Y" || event.shiftKey ? redo : undo)();
  });
  return (
    <Group gap={0} wrap="nowrap" flex="none">
      <IconButton
        icon={Undo2}
        label="Undo"
        hint="Undo your last edit (Ctrl+Z)"
        disabled={!canUndo}
        onClick={undo}
      />
      <IconButton icon={Redo2} label="Redo" hint="Redo (Ctrl+Shift+Z)" disabled={!canRedo} onClick={redo} />
    </Group>
  );
}

export function ProjectHeader() {
  const role = useProject((state) => state.role);
  const canEdit = useProject((state) => state.canEdit);
  return (
    <>
      <ProjectNavigation />
      <WaitingNotice />
      <People />
      <SaveState />
      {canEdit ? (
        <UndoButtons />
      ) : (
        <Badge color="gray" flex="none" title="You cannot edit this project">
          {capitalized(role)}
        </Badge>
      )}
      <Box flex="none">
        <ExportMenu />
      </Box>
    </>
  );
}
