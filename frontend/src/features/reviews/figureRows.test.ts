import { expect, test } from "vitest";
import type { Schemas } from "../../shared/api/types";
import { rowsOf } from "./figureRows";

const summary = (more: object) => ({ figure: 0.1, ...more }) as Schemas["RunSummary"];
const tree = (name: string, more: object) => ({ tree: name, name, summary: summary(more) });

test("the worst come first, and among equals the consequences", () => {
  const consequences = { spill: summary({ verdict: "meets" }), death: summary({ verdict: "exceeds" }) };
  const rows = rowsOf([
    tree("free", { verdict: null }),
    tree("safe", { verdict: "meets" }),
    tree("doubted", { verdict: "meets", reservations: 1 }),
    tree("open", { verdict: "undecided" }),
    tree("blank", { figure: null }),
    tree("", { consequences }),
  ]);
  expect(rows.map(({ name }) => name).join(" ")).toBe("death blank open doubted spill safe free");
});
