import { Button, Checkbox, Group, Progress, SegmentedControl, Stack, Text } from "@mantine/core";
import { useLocalStorage } from "@mantine/hooks";
import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Schemas } from "../api/types";
import { optionsOf } from "../model/eventTypes";
import { capitalized } from "../model/partNames";
import { describeWait } from "../runs/placeInLine";
import { Warnings } from "../runs/Warnings";
import { ErrorNotice } from "../ui/ErrorNotice";
import { notifyError } from "../ui/notify";
import { cancelRun, type ReportOrder, type StoredRun, saveReport } from "./makeReport";
import { PAPERS } from "./papers";
import classes from "./ReportForm.module.css";
import { SECTIONS, type SectionId } from "./reportSections";

type RunDetail = Schemas["RunDetail"];

interface ReportFormProps {
  offered: readonly SectionId[];
  /** Those of them that begin unticked. */
  optional?: readonly SectionId[];
  /** What a section will hold, said under its name. */
  notes?: Partial<Record<SectionId, string>>;
  /** Gives the finished run to report on. */
  runFor: (
    sections: readonly SectionId[],
    signal: AbortSignal,
    onProgress: (run: RunDetail) => void,
  ) => Promise<StoredRun>;
  children?: ReactNode;
}

export function ReportForm({ offered, optional = [], notes = {}, runFor, children }: ReportFormProps) {
  const [ticks, setTicks] = useState<Partial<Record<SectionId, boolean>>>({});
  const [paper, setPaper] = useLocalStorage<ReportOrder["paper"]>({
    key: "report-paper",
    defaultValue: "a4",
    getInitialValueInEffect: false,
  });
  const [format, setFormat] = useState<ReportOrder["format"]>("pdf");
  const [analysis, setAnalysis] = useState<RunDetail>();
  const work = useRef<AbortController>(null);
  const sections = offered.filter((section) => ticks[section] ?? !optional.includes(section));

  useEffect(() => () => work.current?.abort(), []);

  const making = useMutation({
    mutationFn: async () => {
      work.current = new AbortController();
      const { signal } = work.current;
      const run = await runFor(sections, signal, setAnalysis).finally(() => setAnalysis(undefined));
      return { revision: run.revision, warnings: await saveReport(run, { sections, paper, format }, signal) };
    },
  });

  function stop() {
    work.current?.abort();
    making.reset();
    if (analysis) cancelRun(analysis.id).catch(notifyError);
  }

  const doing = analysis
    ? analysis.status === "queued"
      ? describeWait(analysis.place)
      : capitalized(analysis.stage || "analysing")
    : "Making the report";
  return (
    <Stack gap="sm">
      {children}
      <fieldset className={classes.sections} aria-label="Sections" disabled={making.isPending}>
        {offered.map((section) => (
          <Checkbox
            key={section}
            label={SECTIONS[section]}
            description={notes[section]}
            checked={sections.includes(section)}
            onChange={({ target }) => setTicks({ ...ticks, [section]: target.checked })}
          />
        ))}
      </fieldset>
      <ErrorNotice error={making.error} title="No report was made" />
      {making.data && <Warnings warnings={making.data.warnings} />}
      {making.isPending && (
        <Progress
          aria-label="Progress of the report"
          size="sm"
          animated={!analysis}
          value={(analysis?.progress ?? 1) * 100}
        />
      )}
      <Text size="sm" c="dimmed">
        Every page is marked as a draft. An approved review gives the issued report.
      </Text>
      <Group gap="sm">
        <SegmentedControl
          size="xs"
          aria-label="Format"
          disabled={making.isPending}
          data={[
            { value: "pdf", label: "PDF" },
            { value: "docx", label: "Word" },
          ]}
          value={format}
          onChange={(picked) => {
            setFormat(picked === "docx" ? "docx" : "pdf");
            making.reset();
          }}
        />
        <SegmentedControl
          size="xs"
          aria-label="Paper"
          disabled={making.isPending}
          data={optionsOf(PAPERS)}
          value={paper}
          onChange={(picked) => setPaper(picked === "letter" ? "letter" : "a4")}
        />
        <Text size="sm" c="dimmed" role="status" flex={1}>
          {making.isPending && `${doing}…`}
          {making.data && `The report on revision ${making.data.revision} is downloaded.`}
        </Text>
        {making.isPending ? (
          <Button variant="default" onClick={stop}>
            Cancel
          </Button>
        ) : (
          <Button disabled={sections.length === 0} onClick={() => making.mutate()}>
            {format === "pdf" ? "Make the PDF" : "Make the Word file"}
          </Button>
        )}
      </Group>
    </Stack>
  );
}
