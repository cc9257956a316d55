import { Combobox, Group, Text, Textarea, type TextareaProps, useCombobox } from "@mantine/core";
import { type KeyboardEvent, useId, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { useAccount } from "../api/account";
import { PersonAvatar } from "../ui/PersonAvatar";
import { folded, mentionBeingTyped } from "./mentions";
import { useMembers } from "./useMembers";

const MOST_OFFERED = 6;

type MentionTextareaProps = Omit<TextareaProps, "value" | "onChange"> & {
  value: string;
  onChange: (text: string) => void;
};

/** A text field that offers the open project's members after an `@`. */
export function MentionTextarea({ value, onChange, onKeyDown, onBlur, ...props }: MentionTextareaProps) {
  const field = useRef<HTMLTextAreaElement>(null);
  const listId = useId();
  const me = useAccount().id;
  // At 0 nothing is being typed, so that is also how the list is closed.
  const [caret, setCaret] = useState(0);
  const [steps, setSteps] = useState(0);
  const typed = mentionBeingTyped(value, caret);
  const offered = (useMembers(typed !== undefined).data ?? [])
    .filter(({ user, is_active }) => typed !== undefined && is_active && user.id !== me)
    .map(({ user }) => user)
    .filter(({ username, name }) => folded(` ${username} ${name}`).includes(` ${folded(typed ?? "")}`))
    .slice(0, MOST_OFFERED);
  const marked = offered.at(steps % offered.length);
  const store = useCombobox({ opened: marked !== undefined });

  function choose(username: string) {
    const upTo = `${value.slice(0, caret - (typed ?? "").length)}${username} `;
    flushSync(() => onChange(upTo + value.slice(caret).replace(/^ /, "")));
    field.current?.setSelectionRange(upTo.length, upTo.length);
    setCaret(0);
  }

  function steer(event: KeyboardEvent<HTMLTextAreaElement>) {
    const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey || event.nativeEvent.isComposing);
    const keys: Record<string, () => void> = {
      ArrowDown: () => setSteps(steps + 1),
      ArrowUp: () => setSteps(steps - 1),
      Enter: () => marked && choose(marked.username),
      Tab: () => marked && choose(marked.username),
      Escape: () => setCaret(0),
    };
    const act = marked && isPlain && keys[event.key];
    if (!act) return onKeyDown?.(event);
    event.preventDefault();
    event.stopPropagation();
    act();
  }

  return (
    <Combobox store={store} onOptionSubmit={choose} position="bottom-start" width={280} keepMounted={false}>
      <Combobox.DropdownTarget>
        <Textarea
          {...props}
          ref={field}
          value={value}
          aria-autocomplete="list"
          aria-controls={marked && listId}
          aria-activedescendant={marked && `${listId}-${marked.id}`}
          data-mantine-stop-propagation={marked && true}
          onChange={({ currentTarget }) => {
            onChange(currentTarget.value);
            setCaret(currentTarget.selectionStart);
            setSteps(0);
          }}
          onSelect={({ currentTarget }) => currentTarget.selectionStart !== caret && setCaret(0)}
          onKeyDown={steer}
          onBlur={(event) => {
            setCaret(0);
            onBlur?.(event);
          }}
        />
      </Combobox.DropdownTarget>
      <Combobox.Dropdown>
        <Combobox.Options id={listId} aria-label="Members to mention">
          {offered.map((user) => (
            <Combobox.Option
              key={user.id}
              id={`${listId}-${user.id}`}
              value={user.username}
              selected={user === marked}
              aria-selected={user === marked}
            >
              <Group gap={8} wrap="nowrap">
                <PersonAvatar person={user} size={20} aria-hidden />
                <Text span size="sm" truncate>
                  {user.name === user.username ? `@${user.username}` : `${user.name} · @${user.username}`}
                </Text>
              </Group>
            </Combobox.Option>
          ))}
        </Combobox.Options>
      </Combobox.Dropdown>
    </Combobox>
  );
}
