import { Button, type ButtonProps } from "@mantine/core";
import { Download } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { apiFetch } from "../../shared/api/client";
import { saveResponse } from "../../shared/api/download";
import { notifyError } from "../../shared/ui/notify";

interface DownloadButtonProps extends ButtonProps {
  review: { id: string };
  file: "report.pdf" | "issue.zip" | "draft.pdf" | "report.docx";
}

/** Waits for the worker that makes the file, for as long as the button is on show. */
export function DownloadButton({ review, file, ...props }: DownloadButtonProps) {
  const [isBusy, setBusy] = useState(false);
  const waiting = useRef<AbortController>(null);
  useEffect(() => () => waiting.current?.abort(), []);

  async function save() {
    waiting.current = new AbortController();
    const { signal } = waiting.current;
    const ask = () => apiFetch(`/api/v1/reviews/${review.id}/${file}?wait=10`, { signal });
    setBusy(true);
    try {
      let response = await ask();
      while (response.status === 202) response = await ask();
      await saveResponse(response);
    } catch (error) {
      if (!signal.aborted) notifyError(error, "The file could not be made");
    } finally {
      setBusy(false);
    }
  }

  return (
    <Button
      variant="default"
      leftSection={<Download size={16} aria-hidden />}
      loading={isBusy}
      onClick={save}
      {...props}
    />
  );
}
