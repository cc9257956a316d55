import { expect, test, vi } from "vitest";
import { describePlace, notePlace, waitingRuns } from "./placeInLine";

test("a place is an English ordinal", () => {
  expect([1, 2, 3, 4, 11, 12, 21, 103].map((place) => describePlace(place).split(" ")[0]).join(" ")).toBe(
    "next 2nd 3rd 4th 11th 12th 21st 103rd",
  );
});

test("a run is forgotten once it starts, or nobody follows it", () => {
  vi.useFakeTimers();
  notePlace({ id: "starts", place: 1 });
  notePlace({ id: "left", place: 2 });
  notePlace({ id: "followed", place: 3 });
  vi.advanceTimersByTime(5000);
  notePlace({ id: "starts", place: null });
  notePlace({ id: "followed", place: 2 });
  vi.advanceTimersByTime(5000);
  expect([...waitingRuns.getState()]).toEqual([["followed", 2]]);
  vi.useRealTimers();
});
