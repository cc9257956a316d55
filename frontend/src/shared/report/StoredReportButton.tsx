import { Button, Modal } from "@mantine/core";
import { FileText } from "lucide-react";
import { useState } from "react";
import type { Schemas } from "../api/types";
import { ReportForm } from "./ReportForm";
import { sectionsOf } from "./reportSections";

/** The report of a finished run, with the sections that it has figures for. */
export function StoredReportButton({ run, variant }: { run: Schemas["RunEntry"]; variant?: "default" }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button
        size="xs"
        variant={variant}
        leftSection={<FileText size={14} aria-hidden />}
        onClick={() => setOpen(true)}
      >
        Report
      </Button>
      {open && (
        <Modal opened onClose={() => setOpen(false)} title={`Report on revision ${run.revision}`} size="lg">
          <ReportForm
            offered={sectionsOf(run.settings, run.summary?.method !== "exact")}
            runFor={async () => run}
          />
        </Modal>
      )}
    </>
  );
}
