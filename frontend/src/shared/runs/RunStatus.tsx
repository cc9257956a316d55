import { Button, Group, Progress, Stack, Text } from "@mantine/core";
import { Play } from "lucide-react";
import { useEffect, useState } from "react";
import { capitalized } from "../model/partNames";
import { formatInterval } from "../numbers/format";
import { ErrorNotice } from "../ui/ErrorNotice";
import { formatSeconds } from "./Provenance";
import { describeWait } from "./placeInLine";
import type { Run } from "./useRun";

/** A run that takes a moment would only make the page jump. */
const QUIET_MILLISECONDS = 600;

function useLasting(state: boolean): boolean {
  const [lasting, setLasting] = useState(false);
  useEffect(() => {
    if (!state) return setLasting(false);
    const timer = setTimeout(() => setLasting(true), QUIET_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [state]);
  return state && lasting;
}

function describeOutlook({ secondsLeft, soFar }: Run): string {
  const left = secondsLeft ? ` About ${formatSeconds(Math.max(1, secondsLeft))} left.` : "";
  return soFar?.interval ? `${left} So far: ${formatInterval(soFar.interval, 2)}.` : left;
}

interface RunStatusProps {
  run: Run;
  /** The text of the button that starts it. */
  action?: string;
  /** Whether it starts by itself, and so needs the button only after a failure or a cancel. */
  auto?: boolean;
}

/** What a run that has no current result is doing, with the button that fits. */
export function RunStatus({ run, action = "Analyse", auto = true }: RunStatusProps) {
  const lasting = useLasting(run.busy);
  if (run.busy) {
    if (run.result && !lasting) return null;
    const doing = run.status === "running" ? capitalized(run.phase || "analysing") : describeWait(run.place);
    return (
      <Group gap="xs" mih={30}>
        <Text size="xs" c="dimmed">
          {lasting ? doing : "Analysing"}…{lasting && describeOutlook(run)}
        </Text>
        <Progress
          aria-label="Progress of the analysis"
          value={run.progress * 100}
          size="sm"
          flex={1}
          miw={60}
          maw={320}
        />
        <Button variant="default" size="compact-xs" onClick={() => run.cancel()}>
          Cancel
        </Button>
      </Group>
    );
  }
  const stopped = run.status === "failed" || run.status === "cancelled";
  if (!stopped && (auto || (run.result && !run.stale))) return null;
  return (
    <Stack gap="xs">
      <ErrorNotice error={run.error} title="The analysis failed" />
      <Group gap="sm">
        <Button size="xs" leftSection={<Play size={14} aria-hidden />} onClick={() => run.start()}>
          {run.status === "failed" ? "Try again" : action}
        </Button>
        {run.status === "cancelled" && (
          <Text size="sm">{run.whyCancelled ?? "The analysis was cancelled."}</Text>
        )}
      </Group>
    </Stack>
  );
}
