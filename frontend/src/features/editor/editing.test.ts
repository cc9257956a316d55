import { describe, expect, test } from "vitest";
import { describeEdit } from "../../shared/editing/describeEdit";
import { changeType } from "../../shared/editing/eventEdits";
import { update } from "../../shared/editing/gesture";
import { readEntry, readValue, valueText } from "../../shared/editing/leafValues";
import { readParameter, readTyped } from "../../shared/editing/typedQuantities";
import { withGroups } from "../../shared/editing/withGroups";
import { forecast } from "../../shared/model/operations";
import { gatesOf, testModel } from "../../shared/model/testModel";
import { chordOf } from "../../shared/ui/shortcuts";
import { COMMANDS } from "./commands/allCommands";
import { startGroup, suggestedMembers } from "./edits/commonCause";
import { copy, pasteCopy } from "./edits/copying";
import { idSource } from "./edits/newEventIds";
import { addEvent, addHazardFactor, insertGate, move, remove, reuse } from "./edits/structure";
import { explainGate } from "./inspector/explainGate";
import { splitIds } from "./session/useLinkedView";

const applied = (model, edit) => forecast(model, edit.operations);
const use = (gate, id) => ({ gate, id });
const leaf = (value) => ({ model: { type: "probability" as const, value } });

describe("changing the shape", () => {
  const model = testModel("T: and A B; A: or X S; B: or Y S");

  test("an input under a leaf makes it a gate, and says that its probability went", () => {
    const edit = addEvent(model, { gate: "X" }, "N", {});
    expect(applied(model, edit).events.get("X")).toMatchObject({ gate: "or", model: null, inputs: ["N"] });
    expect(edit.notes?.[0]).toContain("probability was removed");
  });

  test("deleting takes along only what nothing else uses", () => {
    expect([...applied(model, remove(model, [use("T", "A")])).events.keys()]).toEqual(["T", "B", "S", "Y"]);
    expect(gatesOf(applied(model, remove(model, [use("A", "S")])))).toBe("T: and A B; A: or X; B: or Y S");
    expect(applied(model, remove(model, [use("A", "S"), use("B", "S")])).events.has("S")).toBe(false);
  });

  test("another tree's top survives its last use", () => {
    const two = testModel("T: or A; A: or X", {}, { trees: ["T", "A"].map((top) => ({ id: top, top })) });
    expect(gatesOf(applied(two, remove(two, [use("T", "A")])))).toBe("T: or; A: or X");
  });

  test("an event that is in no tree can be deleted, with what only it uses", () => {
    const loose = testModel("T: or X; L: or X Y");
    expect([...applied(loose, remove(loose, [use(null, "L")])).events.keys()]).toEqual(["T", "X"]);
  });

  test("a new probability for one member of a common-cause group goes to all", () => {
    const groups = [{ id: "pumps", method: "beta-factor" as const, members: ["A", "B"], factors: [0.1] }];
    const pumps = testModel("T: and A B C", {}, { groups });
    const next = applied(pumps, withGroups(pumps, { operations: [update("A", leaf(0.3))] }));
    expect(["A", "B", "C"].map((id) => next.events.get(id))).toMatchObject([0.3, 0.3, 0.1].map(leaf));
  });

  test("moving, reordering and wrapping", () => {
    expect(gatesOf(applied(model, move(model, [use("A", "X")], { gate: "B", index: 1 })))).toBe(
      "T: and A B; A: or S; B: or Y X S",
    );
    expect(
      applied(model, move(model, [use("A", "X")], { gate: "A", index: 2 })).events.get("A")?.inputs,
    ).toEqual(["S", "X"]);
    expect(gatesOf(applied(model, insertGate(model, "tree", [use("A", "X")], "G")))).toContain(
      "A: or G S; B: or Y S; G: or X",
    );
    expect(applied(model, insertGate(model, "tree", [use(null, "T")], "G")).trees.get("tree")?.top).toBe("G");
  });

  test("a vote keeps its threshold when its inputs are reordered or wrapped", () => {
    const vote = testModel("T: atleast A B", { T: { k: 2 } });
    for (const edit of [
      move(vote, [use("T", "B")], { gate: "T", index: 0 }),
      insertGate(vote, "tree", [use("T", "A")], "G"),
    ]) {
      expect(applied(vote, edit).events.get("T")?.k).toBe(2);
    }
  });

  test("what makes no sense is refused with the reason", () => {
    expect(() => move(model, [use("T", "A")], { gate: "X" })).toThrow("cause of itself");
    expect(() => reuse(model, { gate: "A" }, ["T"])).toThrow("cause of itself");
    expect(() => reuse(model, { gate: "A" }, ["S"])).toThrow("already an input");
    expect(() => remove(model, [use(null, "T")])).toThrow("cannot be deleted");
    expect(() => changeType(model.events.get("A"), "not")).toThrow("only 1 input");
    expect(() => changeType(model.events.get("A"), "basic")).toThrow("has inputs");
    expect(() => addEvent(testModel("T: inhibit A B"), { gate: "T" }, "N", {})).toThrow("only 2 inputs");
  });

  test("a hazard factor is the product of three parts that have no figures yet", () => {
    const next = applied(model, addHazardFactor(model, { gate: "T" }, "F", "Noise", idSource(model)));
    expect(gatesOf(next)).toContain("F: and F.1 F.2 F.3");
    expect(next.events.get("F.3")).toMatchObject({ label: "Noise: reaches a person", model: null });
  });

  test("people who add at the same time get different ids", () => {
    const numbered = testModel("T: or Z9 Z10");
    expect([0, 1].map((index) => idSource(numbered, { index, of: 2 })("Z9"))).toEqual(["Z12", "Z11"]);
  });
});

describe("pasting a copy", () => {
  const pasted = (source, roots, target, project = "here") => {
    const edit = pasteCopy(project, target, copy("here", source, roots), { gate: "T" }, idSource(target));
    return { next: applied(target, edit), notes: edit.notes?.join(" ") };
  };

  test("keeps repeats inside it, and shares what the original shares", () => {
    const model = testModel("T: and G1 POWER; G1: or G2 X1 POWER; G2: and X1 X2");
    const { next, notes } = pasted(model, ["G1"], model);
    expect(gatesOf(next)).toContain("G3: or G4 X3 POWER; G4: and X3 X4");
    expect(notes).toContain("shares 1 repeated event");
  });

  test("brings parameters to another project, renaming those that mean something else there", () => {
    const parameters = [
      { id: "e", value: 0.01 },
      { id: "twice", value: "2e-0 * e" },
      { id: "unused", value: 1 },
    ];
    const source = testModel("S: or X", { X: leaf("twice") }, { parameters });
    const target = testModel(
      "T: or X",
      {},
      { mission_time: 24, parameters: [{ id: "e", value: 0.4 }, parameters[1]] },
    );
    const { next, notes } = pasted(source, ["S"], target, "there");
    expect(gatesOf(next)).toBe("T: or X S; S: or X-2");
    expect(next.events.get("X-2")).toMatchObject(leaf("twice_1"));
    expect(Object.fromEntries(next.parameters.toArray().map(({ id, value }) => [id, value]))).toEqual({
      e: 0.4,
      twice: "2e-0 * e",
      e_1: 0.01,
      twice_1: "2e-0 * e_1",
    });
    expect(notes).toContain("8760 h there and is 24 h here");
  });

  test("brings a limit state's variables, definitions and correlations", () => {
    const variables = ["R", "L", "other"].map((id) => ({
      id,
      distribution: { type: "normal" as const, mean: 1, sd: 1 },
    }));
    const source = testModel(
      "S: or X",
      { X: { model: { type: "limit-state", margin: "R - load" } } },
      {
        variables,
        definitions: [{ id: "load", formula: "abs(L)" }],
        correlations: [{ id: "c", variables: ["R", "L"], coefficient: 0.3 }],
      },
    );
    const { next } = pasted(source, ["S"], testModel("T: or A"), "there");
    expect([...next.variables.keys(), ...next.definitions.keys()]).toEqual(["R", "L", "load"]);
    expect(next.correlations.toArray()).toMatchObject([{ variables: ["R", "L"], coefficient: 0.3 }]);
  });

  test("copies a whole common-cause group, and warns of a part of one", () => {
    const groups = [{ id: "pumps", method: "beta-factor" as const, members: ["P1", "P2"], factors: [0.1] }];
    const model = testModel("T: or G1; G1: and P1 P2", {}, { groups });
    expect(pasted(model, ["G1"], model).next.groups.get("pumps-1")?.members).toEqual(["P3", "P4"]);
    expect(pasted(model, ["P1"], model).notes).toContain("not in the common-cause group “pumps”");
  });
});

describe("typed text", () => {
  const rate = { type: "exponential" as const, rate: 1e-3, time: 5 };
  const model = testModel("T: or A R", { R: { model: rate } }, { parameters: [{ id: "pump", value: 0.1 }] });
  const read = (id, text) => readValue(model.events.get(id), text, model).model;

  test.each(["1e-5", "0,00001", "1·10^-5", "0.001 %"])("%s is a probability", (text) => {
    expect(read("A", text)).toEqual(leaf(1e-5).model);
  });

  test("a value keeps the rest of its model, and may be a formula or an inspection", () => {
    expect(read("R", "2")).toEqual({ ...rate, rate: 2 });
    expect(read("A", "2 * pump")).toEqual(leaf("2 * pump").model);
    expect(read("A", "6 of 40")).toEqual({ type: "inspection", found: 6, examined: 40 });
    expect(read("A", "")).toBeNull();
    expect(() => read("A", "1.5")).toThrow("from 0 to 1");
    expect(() => read("A", "2 * pumps")).toThrow("no parameter is named “pumps”");
  });

  test.each([
    ["Z1: Sudden release = 0,01", { id: "Z1", label: "Sudden release", ...leaf(0.01) }],
    ["ВЗРЫВ: Взрыв метана", { id: "ВЗРЫВ", label: "Взрыв метана" }],
    ["Pump: no flow", { label: "Pump: no flow" }],
    ["Pressure = 5 bar", { label: "Pressure = 5 bar" }],
    ["Methane >= 1 %", { label: "Methane >= 1 %" }],
    ["12:30 shift change", { label: "12:30 shift change" }],
  ])("the line %s", (text, entry) => expect(readEntry(text, model)).toEqual(entry));

  test("the ids in a link may hold commas", () => {
    expect(splitIds("A,pump, left,gone", new Set(["A", "pump, left"]))).toEqual(["A", "pump, left", "gone"]);
  });
});

describe("a typed unit", () => {
  const spread = { type: "lognormal", error_factor: 3 };
  const tested = { type: "periodic-test", rate: 1e-6, interval: 8760 };
  const models = {
    P: { type: "probability", value: 0.1 },
    D: { type: "probability", value: 0.1, per: "demand", uncertainty: spread },
    F: { type: "frequency", value: 2, uncertainty: { type: "normal", sd: 1 } },
    E: { type: "exponential", rate: 1e-5 },
    T: tested,
  };
  const parameters = [
    { id: "surges", value: 12, unit: "/year" },
    { id: "wear", value: 1e-5 },
    { id: "d", value: 4 },
  ];
  const fields = Object.fromEntries(Object.entries(models).map(([id, model]) => [id, { model }]));
  const model = testModel("TOP: or P D F E T", fields, { parameters });
  const read = (id, text) => readValue(model.events.get(id), text, model).model;

  test.each([
    ["P", "12 /year", { type: "frequency", value: 12 }],
    ["P", "1 per month", { type: "frequency", value: 12 }],
    ["P", "1e-3 per demand", { type: "probability", value: 1e-3, per: "demand" }],
    ["P", "2e-6 /h", { type: "exponential", rate: 2e-6 }],
    ["P", "surges", { type: "frequency", value: "surges" }],
    ["P", "2 * wear /h", { type: "exponential", rate: "2 * wear" }],
    ["D", "2 %", { ...models.D, value: 0.02 }],
    ["D", "500 FIT", { type: "exponential", rate: 5e-7, uncertainty: spread }],
    ["F", "0.5", { ...models.F, value: 0.5 }],
    ["F", "2e-6 /h", { type: "exponential", rate: 2e-6 }],
    ["E", "12 /year", { type: "frequency", value: 12 }],
    ["E", "24 / mission_time", { type: "exponential", rate: "24 / mission_time" }],
    ["T", "0.0876 /year", { ...tested, rate: 1e-5 }],
    ["T", "surges", { ...tested, rate: "surges / 8760" }],
    ["T", "6 months", { ...tested, interval: 4380 }],
  ])("%s takes %s", (id, text, expected) => expect(read(id, text)).toEqual(expected));

  test.each([
    ["P", "6 months", "is a duration"],
    ["E", "6 months", "is a duration"],
    ["E", "2 %", "is a share"],
    ["P", "2 per demand", "from 0 to 1"],
    ["P", "1e-5 per cycle", "is needed"],
    ["P", "2 /d", "a unit and a parameter"],
  ])("%s refuses %s", (id, text, reason) => expect(() => read(id, text)).toThrow(reason));

  test.each([
    { type: "probability", value: 0.07, per: "year" },
    { type: "probability", value: 3e-9, per: "year" },
    { type: "probability", value: 1e-4, per: "mission" },
    { type: "probability", value: "2 * wear", per: "demand" },
    { type: "frequency", value: 1e-4 },
    { type: "frequency", value: "wear / 30" },
    { type: "exponential", rate: 0.002 },
    { type: "exponential", rate: "wear" },
  ])("%o is read back from its text", (leaf) => {
    expect(read("P", valueText({ gate: null, k: null, model: leaf }))).toEqual(leaf);
  });

  test("a field and a parameter convert to their own unit", () => {
    expect(readTyped("2 weeks", model.parameters, { unit: "h" })).toBe(336);
    expect(readTyped("d months", model.parameters, { unit: "h" })).toBe("d * 730");
    expect(() => readTyped("surges", model.parameters, { unit: "h" })).toThrow("has the unit “/year”");
    expect(readParameter("6 months", "", model.parameters)).toEqual({ value: 4380, unit: "h" });
    expect(readParameter("1 /month", "/year", model.parameters)).toEqual({ value: 12, unit: "/year" });
  });
});

test("a change of logic is put into words, and a change of a number is not", () => {
  const model = testModel("T: and A B; A: or X Y");
  const said = (edit) => describeEdit(model, applied(model, edit), edit.operations);
  expect(said(changeType(model.events.get("A"), "xor"))).toBe("Changed “A” from OR gate to XOR gate.");
  expect(said(remove(model, [use("T", "A")]))).toBe("Deleted “A” and 2 events under it.");
  expect(said(remove(model, [use("A", "X"), use("T", "B")]))).toBe("Deleted 2 events.");
  expect(said(move(model, [use("A", "X")], { gate: "T" }))).toBe("Took “X” out of “A”. Put “X” under “T”.");
  expect(said({ operations: [update("X", { model: { type: "frequency", value: 0.1 } })] })).toContain(
    "to Frequency",
  );
  expect(said({ operations: [update("X", { ...leaf(0.3), label: "Pump" })] })).toBe("");
});

test("a gate's figure is explained by what ties its inputs together", () => {
  const groups = [{ id: "pumps", method: "beta-factor" as const, members: ["P1", "P2"], factors: [0.1] }];
  const model = testModel("T: atleast A B X; A: or P1 S; B: or P2 S", { T: { k: 2 } }, { groups });
  const figures = { T: 0.2, A: 0.19, B: 0.19, X: 0.1, P1: 0.1, S: 0.1 };
  const events = Object.fromEntries(
    Object.entries(figures).map(([id, probability]) => [id, { probability }]),
  );
  const explain = (id) =>
    explainGate(model, { method: "exact", mission_time: 8760, events }, model.events.get(id)).join(" ");
  // 0.19² + 2 · 0.19 · 0.81 · 0.1
  expect(explain("T")).toMatch(
    /would have 0.0669\. It has 0.200.*“P1” and “P2” are in .*“pumps”.*rests on “S”/,
  );
  expect(explain("A")).toBe(
    "Its inputs are independent, so their figures combine to 1 − (1 − 0.1000) × (1 − 0.1000) = 0.190.",
  );
});

test("the explanation of a common cause gives the figures to check it with", () => {
  const groups = [{ id: "pumps", method: "beta-factor" as const, members: ["A", "B"], factors: [0.1] }];
  const model = testModel("T: and A B", {}, { groups });
  // 1 − 0.982 · 0.998, and 0.002 + 0.998 · 0.018²
  const events = {
    T: { probability: 0.002323352 },
    A: { probability: 0.019964 },
    B: { probability: 0.019964 },
    "[A]": { probability: 0.018, members: ["A"] },
    "[B]": { probability: 0.018, members: ["B"] },
    "[A B]": { probability: 0.002, members: ["A", "B"] },
  };
  const said = explainGate(model, { method: "exact", mission_time: 8760, events }, model.events.get("T"));
  const text = said.join(" ").replace(/\s/g, " ");
  expect(text).toContain("0.01996 × 0.01996 = 3.99 × 10⁻⁴");
  expect(text).toContain("alone with 0.01800, all at once with 2.000 × 10⁻³, and in either way with 0.01996");
});

test("a common cause is suggested for the like leaves of a redundant gate", () => {
  const model = testModel("T: or G X Y; G: and V A B", { V: leaf(0.3) });
  const suggested = (of, id, gate?) => suggestedMembers(of, of.events.get(id), of.events.get(gate));
  const ids = (...place) => suggested(...place).map(({ id }) => id);
  expect([ids(model, "G", "T"), ids(model, "B", "G")]).toEqual([
    ["A", "B"],
    ["A", "B"],
  ]);
  expect([ids(model, "V", "G"), ids(model, "X", "T"), ids(model, "T")]).toEqual([["V"], ["X"], []]);
  const grouped = applied(model, startGroup("CCF1", suggested(model, "G")));
  expect(grouped.groups.get("CCF1")).toMatchObject({ members: ["A", "B"], factors: [] });
  expect([ids(grouped, "G", "T"), ids(grouped, "A", "G")]).toEqual([[], []]);
});

describe("shortcuts", () => {
  test("no two commands share one", () => {
    const keys = COMMANDS.flatMap((command) => command.keys ?? []);
    expect(keys.filter((key, index) => keys.indexOf(key) !== index)).toEqual([]);
  });

  test.each([
    [{ key: "ф", code: "KeyA" }, "A"],
    [{ key: "a", code: "KeyQ" }, "A"],
    [{ key: "?", code: "Slash", shiftKey: true }, "?"],
    [{ key: "V", code: "KeyV", shiftKey: true, metaKey: true }, "Mod+Shift+V"],
  ])("%o is %s", (press, chord) => expect(chordOf(press)).toBe(chord));
});
