import { Text, type TextProps } from "@mantine/core";
import type { ReactNode } from "react";
import { findMentions } from "./mentions";
import { useMembers } from "./useMembers";

/** A user's text, in which the mentions of members stand out. */
export function MentionedText({ text, ...props }: TextProps & { text: string }) {
  const members = useMembers(text.includes("@")).data ?? [];
  const names = new Map(members.map(({ user }) => [user.username, user.name]));
  const pieces: ReactNode[] = [];
  let shown = 0;
  for (const { username, start, end } of findMentions(text, names)) {
    pieces.push(
      text.slice(shown, start),
      <Text key={start} span inherit fw={600} c="var(--mantine-color-anchor)" title={names.get(username)}>
        {text.slice(start, end)}
      </Text>,
    );
    shown = end;
  }
  return (
    <Text size="sm" className="ht-user-text" {...props}>
      {pieces}
      {text.slice(shown)}
    </Text>
  );
}
