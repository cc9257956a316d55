import { Anchor, Button, Group, Stack, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { LibraryBig } from "lucide-react";
import { Link } from "react-router";
import type { ModelEvent } from "../../shared/api/types";
import { submitEdit } from "../../shared/editing/submitEdit";
import { useProject, useProjectStore } from "../../shared/project/useProject";
import { entryName } from "./EntryFacts";
import { EntrySearch } from "./EntrySearch";
import { keepsSource, type Origin, sourceAndDate, standsOnEntry, takeEntries, unlink } from "./entryEdits";
import { linksPath, useFollowing, useLibraries, useLinks } from "./libraryQueries";
import { LINK_STATES } from "./linkStates";

function Standing({ id, origin }: { id: string; origin: Origin }) {
  const projectId = useProject((state) => state.id);
  // The links are those of the current model.
  const isFrozen = useProject((state) => state.isFrozen);
  const link = useLinks().links.find(({ events }) => events.includes(id));
  const state = link?.state === "changed" && !link.outdated.includes(id) ? "current" : link?.state;
  return (
    <>
      <Text size="xs" className="ht-user-text">
        From “{origin.library_name}”, entry <b>{entryName(origin)}</b>.{" "}
        {sourceAndDate(origin) || "No source given"}
      </Text>
      {state && !isFrozen && (
        <Anchor
          component={Link}
          to={linksPath(projectId)}
          size="xs"
          c={LINK_STATES[state].color}
          underline="always"
        >
          {LINK_STATES[state].name}
        </Anchor>
      )}
    </>
  );
}

/** In the inspector. It shows nothing to someone with no library, at a leaf that came from none. */
export function LeafSource({ event }: { event: ModelEvent }) {
  const store = useProjectStore();
  const canEdit = useProject((state) => state.canEdit);
  const hasLibrary = Boolean(useLibraries({ staleTime: 60_000 }).data?.length);
  const [isSearching, { open, close }] = useDisclosure();
  const following = useFollowing();
  const { id, origin, source } = event;
  if (!origin && !(canEdit && hasLibrary)) return null;

  function take(entry: Origin) {
    const { operations, notes } = takeEntries(store.getState().model, new Map([[id, entry]]));
    const replaced =
      source && !keepsSource(event, entry) ? ["The entry's source replaces the leaf's own."] : [];
    submitEdit(store, { operations, notes: [...notes, ...replaced] });
  }

  function pick(entry: Origin) {
    close();
    // Not `onSuccess`, which is dropped if another leaf is selected meanwhile.
    following.mutateAsync([entry]).then(
      () => take(entry),
      () => {},
    );
  }

  return (
    <Stack role="group" aria-label="Library" gap={4} align="flex-start">
      {origin &&
        (standsOnEntry(event) ? (
          <Standing id={id} origin={origin} />
        ) : (
          <Text size="xs" c="orange" className="ht-user-text">
            Edited since it was taken from “{origin.library_name}”, entry {origin.entry}. It no longer follows
            that entry, and the report does not cite it.
          </Text>
        ))}
      {canEdit && (
        <Group gap={4}>
          {hasLibrary && (
            <Button variant="default" size="compact-xs" leftSection={<LibraryBig size={13} />} onClick={open}>
              Take from a library
            </Button>
          )}
          {origin && (
            <Button
              variant="subtle"
              size="compact-xs"
              title="The leaf keeps its numbers"
              onClick={() => store.submit(unlink(store.getState().model, [id]).operations)}
            >
              Unlink
            </Button>
          )}
        </Group>
      )}
      {isSearching && <EntrySearch onPick={pick} onClose={close} />}
    </Stack>
  );
}
