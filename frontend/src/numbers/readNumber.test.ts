import { expect, test } from "vitest";
import { readNumber } from "./readNumber";
import cases from "./readNumber.cases.json";

// The server's reader is tested on the same cases.
test.each(Object.entries(cases.read))("reads %j", (text, value) => {
  expect(readNumber(text)).toBe(value);
});

test.each(Object.entries(cases.refused))("refuses %j", (text, reason) => {
  expect(() => readNumber(text)).toThrow(reason);
});
