import { Loader, Text } from "@mantine/core";
import { ProjectContext } from "../../../shared/project/useProject";
import { JudgedFigure } from "../../../shared/results/JudgedFigure";
import type { Run } from "./runs";
import type { Side } from "./span";

export interface Asked {
  data: Run | undefined;
  error: Error | null;
}

export const Computing = () => <Loader size={14} role="status" aria-label="Computing" />;

/** A run's figure, or why there is none. */
export function RunFigure({ run, side, bare }: { run: Asked; side: Side; bare?: boolean }) {
  const { summary, error } = run.data ?? {};
  if (summary?.figure === null) return "Withheld";
  if (summary) {
    return (
      <ProjectContext value={side.store}>
        <JudgedFigure of={summary} digits={4} bare={bare} />
      </ProjectContext>
    );
  }
  const reason = (error ?? run.error)?.message;
  if (reason === undefined) return <Computing />;
  return (
    <Text span size="sm" c="dimmed" title={reason} className="ht-user-text">
      {error?.code === "invalid" ? "Unfinished" : reason}
    </Text>
  );
}
