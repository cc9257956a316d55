import { expect, test } from "vitest";
import type { Judged } from "../../../shared/runs/judged";
import { account, standsOut } from "./account";

const exact = (figure: number | null, judged_by: Judged["judged_by"] = "probability"): Judged => ({
  figure,
  judged_by,
  method: "exact",
});
const sampled = (figure: number, half: number): Judged => ({
  figure,
  figure_interval: [figure - half, figure + half],
  method: "sampled",
});

test("two changes under an AND leave the product of their steps to interaction", () => {
  // A from 0.1 to 0.3, and B from 0.2 to 0.5.
  const found = account(exact(0.02), exact(0.15), [exact(0.06), exact(0.05)]);
  expect(found?.alone.map((each) => each?.value)).toEqual([
    expect.closeTo(0.04, 12),
    expect.closeTo(0.03, 12),
  ]);
  expect(found?.rest).toEqual({ value: expect.closeTo(0.2 * 0.3, 12), estimate: false, error: 0 });
});

test("changes that add up leave nothing, in spite of rounding", () => {
  expect(account(exact(0.1), exact(0.1 + 0.2 + 0.4), [exact(0.3), exact(0.5)])?.rest.value).toBe(0);
});

test("figures of different kinds are never subtracted", () => {
  expect(account(exact(0.1), exact(0.2, "frequency"), [])).toBeNull();
  expect(account(exact(null), exact(0.2), [])).toBeNull();
  const found = account(exact(0.1), exact(0.5), [exact(9, "frequency"), null, exact(0.2)]);
  expect(found?.alone.map((each) => each?.value ?? null)).toEqual([null, null, 0.1]);
  expect(found?.rest.value).toBeCloseTo(0.3, 12);
});

test("what lies within the sampling error does not stand out", () => {
  const found = account(sampled(10, 1), sampled(21, 1), [sampled(11, 1), sampled(19, 1)]);
  expect(found?.alone.map((each) => each && standsOut(each))).toEqual([false, true]);
  expect(found?.rest).toEqual({ value: 1, estimate: true, error: 4 });
});

test("an approximation without an interval has no known error", () => {
  expect(account(exact(1), { figure: 2, method: "approximate" }, [])?.total.error).toBe(
    Number.POSITIVE_INFINITY,
  );
});
