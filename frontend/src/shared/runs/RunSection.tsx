import { Stack } from "@mantine/core";
import { type ReactNode, useRef } from "react";
import type { Fault, Result } from "../api/types";
import { Section } from "../ui/Page";
import { DownloadMenu } from "./DownloadMenu";
import { Provenance, StaleBadge } from "./Provenance";
import classes from "./RunSection.module.css";
import { RunStatus } from "./RunStatus";
import type { Run } from "./useRun";
import { Warnings } from "./Warnings";

/** Greys what it holds while the run's result is out of date. */
export function Figures({ run, children }: { run: Run; children: ReactNode }) {
  return (
    <Stack gap="sm" className={classes.figures} data-stale={run.stale || undefined}>
      {children}
    </Stack>
  );
}

interface RunSectionProps {
  title: string;
  description?: ReactNode;
  run: Run;
  auto?: boolean;
  action?: string;
  /** False where the page shows the run's progress elsewhere. */
  status?: boolean;
  /** The fields that set the analysis up. */
  controls?: ReactNode;
  /** Whether the run is a stored one, whose settings cannot change. */
  fixed?: boolean;
  /** Warnings that the page shows already. */
  known?: readonly Fault[];
  children: (result: Result) => ReactNode;
}

/** One analysis: its settings, its progress, and its result with warnings, source and downloads. */
export function RunSection({
  run,
  auto,
  action,
  status = true,
  controls,
  fixed,
  known,
  children,
  ...heading
}: RunSectionProps) {
  const { result, runId } = run;
  const fields = useRef<HTMLDivElement>(null);

  /** A field that shows an error still has its former value, and the run would use that. */
  function start() {
    const refused = fields.current?.querySelector<HTMLElement>("[aria-invalid=true]");
    if (refused) refused.focus();
    else run.start();
  }

  const actions = (
    <>
      <StaleBadge run={run} />
      {result && runId && <DownloadMenu runId={runId} revision={run.revision} />}
    </>
  );
  return (
    <Section {...heading} actions={actions}>
      {!fixed && controls && <div ref={fields}>{controls}</div>}
      {status && <RunStatus run={{ ...run, start }} auto={auto} action={action} />}
      {result && (
        <>
          <Warnings warnings={result.warnings} known={known} />
          <Figures run={run}>{children(result)}</Figures>
          <Provenance run={run} />
        </>
      )}
    </Section>
  );
}
