import { expect, test } from "vitest";
import { testModel } from "../model/testModel";
import { marksIn } from "./marks";
import { nodeFigure } from "./nodeFigures";
import { sharesOf, withFloors } from "./scene";

const margin = (text) => ({ model: { type: "limit-state" as const, margin: text } });

test("an unfinished tree over time shows the probabilities that were typed", () => {
  const model = testModel("T: and A B", { A: { model: { type: "probability", value: 0.01 } } });
  const result = { judged_by: "frequency", figure: null, events: { A: { kind: "leaf" } } };
  expect(nodeFigure(result, false, model.events.get("A")).text).toBe("0.0100");
});

test("over time, no box shows the last instant's probability or share", () => {
  const model = testModel("T: and G V; G: or S L", { S: { model: { type: "frequency", value: 12 } } });
  const last = { probability: 0.777, contribution_share: 0.777 };
  const events = {
    T: { ...last, kind: "gate", acts_by: "frequency", frequency: 0.24, figure_share: 1 },
    G: { ...last, kind: "gate", figure_share: null },
    V: {
      ...last,
      kind: "leaf",
      acts_by: "unavailability",
      unavailability: 0.02,
      frequency: 3,
      figure_share: 0.5,
    },
  };
  const result = { top: "T", judged_by: "frequency", method: "exact", mission_time: 8760, events };
  const shown = (id) => nodeFigure(result, false, model.events.get(id));
  expect([..."TGVS"].map(shown).map(({ text, unit }) => `${text} ${unit}`.trim())).toEqual([
    "0.240 per year",
    "—",
    "0.0200 of the time",
    "12.0 per year",
  ]);
  expect([...sharesOf(result, "contribution").byEvent]).toEqual([["V", 0.5]]);
});

test("in an estimated tree, a gate has at least the share of a leaf that acts through it alone", () => {
  const shares = { A: 0.4, B: 0.1, S: 0.7, C: 0.001 };
  const events = Object.fromEntries([
    ...[..."TGHK"].map((id) => [id, { kind: "gate" }]),
    ...Object.entries(shares).map(([id, contribution_share]) => [id, { kind: "leaf", contribution_share }]),
  ]);
  const result = { top: "T", judged_by: "probability", approximation: {}, events };
  const floors = (gate) => {
    const model = testModel(`T: ${gate} G K; G: and H S; H: or B A; K: and S C`);
    const { byEvent, floored = [] } = withFloors(sharesOf(result, "contribution"), result, model);
    return Object.fromEntries([...floored].map((id) => [id, byEvent.get(id)]));
  };
  expect(floors("or")).toEqual({ G: 0.4, H: 0.4 });
  expect(floors("xor")).toEqual({});
});

test("limit states are marked where they share a random variable, or two that are correlated", () => {
  const normal = { type: "normal" as const, mean: 1, sd: 1 };
  const model = testModel(
    "T: or A B C D E",
    { A: margin("R - load"), B: margin("2 - L"), C: margin("X - g"), D: margin("Y"), E: margin("Z - g") },
    {
      variables: [
        ...[..."RLXYZ"].map((id) => ({ id, distribution: normal })),
        { id: "g", distribution: { type: "constant", value: 9.81 } },
      ],
      definitions: [{ id: "load", formula: "abs(L)" }],
      correlations: [{ id: "c", variables: ["X", "Y"], coefficient: 0.3 }],
    },
  );
  const marksOf = marksIn(model, "T");
  const marks = [..."ABCDE"].map((id) => marksOf(model.events.get(id))[0]?.texts[0]);
  expect(marks).toEqual(["Shares L", "Shares L", "Shares X", "Shares Y", undefined]);
});
