import { Stack, Text } from "@mantine/core";
import { modals } from "@mantine/modals";
import { type ChangeEvent, type KeyboardEvent, useEffect, useRef, useState } from "react";
import { BothValues } from "./BothValues";

/** Throwing, or a promise of `{ok: false, message}`, keeps the text in the field with that message. */
export type Commit<T> = (value: T) => unknown;

interface Draft {
  text: string;
  /** What was stored when the typing began. */
  base: string;
  error?: string;
}

/** Asks which of two values to keep, where a colleague saved one while the user typed the other. */
export function askWhichToKeep(theirs: string, mine: string, keepMine: () => void): void {
  modals.openConfirmModal({
    title: "Two people changed the same thing",
    size: "lg",
    withCloseButton: false,
    closeOnEscape: false,
    closeOnClickOutside: false,
    children: (
      <Stack gap="sm">
        <Text size="sm">Someone changed this value while you were typing.</Text>
        <BothValues theirs={theirs} mine={mine} />
      </Stack>
    ),
    labels: { confirm: "Use mine", cancel: "Keep theirs" },
    onConfirm: keepMine,
  });
}

/**
 * The props of an input that edits `stored`: Enter or leaving commits, and Escape reverts.
 *
 * Typing is never overwritten by a colleague's edit, and never overwrites one unseen. Give the
 * field a `key` that names what it edits.
 */
export function useDraft(stored: string, commit: Commit<string>, { multiline = false } = {}) {
  const [draft, showDraft] = useState<Draft | null>(null);
  const current = useRef<Draft | null>(null);
  const setDraft = (next: Draft | null) => {
    current.current = next;
    showDraft(next);
  };

  function send(typed: Draft) {
    const refuse = (error: string) => {
      if (!current.current) setDraft({ ...typed, error });
    };
    try {
      Promise.resolve(commit(typed.text)).then((outcome) => {
        const { ok, code, message } = (outcome ?? {}) as { ok?: boolean; code?: string; message?: string };
        // The conflict dialog holds the value in that case.
        if (ok === false && code !== "conflict") refuse(message ?? "This value was refused.");
      });
    } catch (error) {
      refuse(error instanceof Error ? error.message : String(error));
    }
  }

  function finish() {
    const typed = current.current;
    if (!typed || typed.error) return;
    setDraft(null);
    if (typed.text === stored || typed.text === typed.base) return;
    if (typed.base === stored) send(typed);
    else askWhichToKeep(stored, typed.text, () => send({ text: typed.text, base: stored }));
  }

  // A field that is removed, or a page that is reloaded, gives no blur event.
  const latestFinish = useRef(finish);
  latestFinish.current = finish;
  const typing = draft !== null;
  useEffect(() => {
    if (!typing) return;
    const leave = () => latestFinish.current();
    window.addEventListener("pagehide", leave);
    return () => window.removeEventListener("pagehide", leave);
  }, [typing]);
  useEffect(() => () => latestFinish.current(), []);

  return {
    value: draft?.text ?? stored,
    error: draft?.error,
    onChange(event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) {
      setDraft({ text: event.currentTarget.value, base: current.current?.base ?? stored });
    },
    onBlur: finish,
    onKeyDown(event: KeyboardEvent) {
      if (event.nativeEvent.isComposing) return;
      if (event.key === "Enter" && (!multiline || event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        if (current.current) current.current = { ...current.current, error: undefined };
        finish();
      } else if (event.key === "Escape" && current.current) {
        event.stopPropagation();
        setDraft(null);
      }
    },
  };
}
