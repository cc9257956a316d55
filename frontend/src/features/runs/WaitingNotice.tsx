import { Anchor, Box, Group, Tooltip } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { Hourglass } from "lucide-react";
import { Link } from "react-router";
import { useStore } from "zustand";
import { capitalized } from "../../shared/model/partNames";
import { useProject } from "../../shared/project/useProject";
import { describePlace, waitingRuns } from "../../shared/runs/placeInLine";

/** Most waits are over before anyone could read this. */
const QUIET_MILLISECONDS = 1500;

/** Says why figures are slow to come, on whichever page is waiting for them. */
export function WaitingNotice() {
  const id = useProject((state) => state.id);
  const place = useStore(waitingRuns, (places) => (places.size ? Math.min(...places.values()) : 0));
  const [isLasting] = useDebouncedValue(place > 0, QUIET_MILLISECONDS);
  if (!place || !isLasting) return null;
  const words = capitalized(describePlace(place));
  return (
    <Tooltip label="An analysis of this page is waiting for a worker. See the project's runs.">
      <Anchor
        component={Link}
        to={`/projects/${id}/runs`}
        aria-label={words}
        size="xs"
        flex="none"
        c="dimmed"
      >
        <Group component="span" gap={2} wrap="nowrap">
          <Hourglass size={14} aria-hidden />
          <Box component="span" visibleFrom="md">
            {words}
          </Box>
          <Box component="span" hiddenFrom="md">
            {place}
          </Box>
        </Group>
      </Anchor>
    </Tooltip>
  );
}
