import { Button, Modal } from "@mantine/core";
import { FileText } from "lucide-react";
import { memo, type ReactNode, useState } from "react";
import type { Settings } from "../api/types";
import { NewReport } from "./NewReport";

export interface ReportButtonProps {
  treeId: string;
  /** An event to take as the top, instead of the tree's own. */
  top?: string;
  /** These go before what the user has set in the dashboard. */
  settings?: Settings;
}

/** Asks for sections, format and paper, runs the analyses that they need, and downloads the report. */
export const ReportButton = memo(function ReportButton(props: ReportButtonProps) {
  return (
    <ReportDialog>
      <NewReport {...props} />
    </ReportDialog>
  );
});

export function ReportDialog({ children }: { children: ReactNode }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button size="xs" leftSection={<FileText size={14} aria-hidden />} onClick={() => setOpen(true)}>
        Report
      </Button>
      <Modal opened={open} onClose={() => setOpen(false)} title="Report" size="lg">
        {children}
      </Modal>
    </>
  );
}
