import { expect, test } from "vitest";
import { cases, usernames } from "../../../../tests/cases/mentions.json";
import { findMentions, mentionBeingTyped } from "./mentions";

test.each(cases)("finds the mentions in $text", ({ text, mentions }) => {
  const found = findMentions(text, new Set(usernames));
  expect(found.map(({ username }) => username)).toEqual(mentions);
  expect(found.map(({ start, end }) => text.slice(start + 1, end).toLowerCase())).toEqual(mentions);
});

test("knows what is being typed at the caret", () => {
  expect(mentionBeingTyped("Ask @an about it", 7)).toBe("an");
  expect(mentionBeingTyped("@", 1)).toBe("");
  expect(mentionBeingTyped("Ask @ann about it", 9)).toBeUndefined();
  expect(mentionBeingTyped("sales@an", 8)).toBeUndefined();
});
