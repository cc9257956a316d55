import { expect, it } from "vitest";
import { figureChange, probabilityChange } from "./probabilityChange";

const exact = (probability) => ({ probability, method: "exact" });
const sampled = (probability, interval) => ({ probability, method: "sampled", interval });

it.each([
  [exact(1e-9), exact(1e-8), "10.0 times higher"],
  [exact(0.2), exact(0.15), "25.0% lower"],
  [exact(0.3), exact(0.1 + 0.2), "Unchanged"],
  [exact(0), exact(1e-9), "Up from zero"],
  [exact(null), exact(0.5), "—"],
  [sampled(0.1, [0.08, 0.12]), sampled(0.13, [0.11, 0.15]), "Within the sampling error"],
  [sampled(0.1, [0.08, 0.12]), exact(0.025), "≈ 4.00 times lower"],
])("words a change from %o to %o", (before, after, text) => {
  expect(probabilityChange(before, after).text).toBe(text);
});

it("compares the judged figures, and never two of different kinds", () => {
  const often = (figure) => ({ ...exact(6e-5), judged_by: "frequency", figure });
  expect(figureChange(often(0.1), often(0.4)).text).toBe("4.00 times higher");
  expect(figureChange({ ...exact(0.4), figure: 0.4 }, often(0.1))).toMatchObject({ direction: 0 });
});
