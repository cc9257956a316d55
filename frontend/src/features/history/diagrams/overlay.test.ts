import { expect, test } from "vitest";
import { outline } from "../../../shared/diagram/outline";
import { indexModel } from "../../../shared/model/projectModel";
import { Correspondence, type Difference } from "../comparison/span";
import { Overlay, type View } from "./overlay";

const events = (inputs: Record<string, string>) =>
  indexModel({
    events: Object.entries(inputs).map(([id, each]) => ({ id, inputs: each.split(" ").filter(Boolean) })),
  }).events;

const differs = (id: string, change: Difference["change"], renamed_from: string | null = null) =>
  ({ kind: "event", id, change, renamed_from }) as Difference;

function drawn(overlay: Overlay): string[] {
  return outline(overlay, "TOP").map((place) =>
    [
      place.event.id.trim(),
      overlay.versions(place.event.id).difference?.change,
      overlay.link(place) && `line ${overlay.link(place)}`,
      overlay.isCutOff(place) && "cut off",
    ]
      .filter(Boolean)
      .join(", "),
  );
}

// X is deleted, B takes its id, G is taken out but stays in the project, and N is new.
const sides = {
  before: events({ TOP: "X B G", X: "", B: "", G: "C", C: "" }),
  after: events({ TOP: "X N", X: "", N: "", G: "C", C: "" }),
};
const parts = new Correspondence([
  differs("TOP", "changed"),
  differs("X", "changed", "B"),
  differs("X", "removed"),
  differs("N", "added"),
]);

test.each<[View, string[]]>([
  [
    "both",
    [
      "TOP, changed",
      "X, changed",
      "N, added, line added",
      "X, removed, line removed, cut off",
      "G, line removed, cut off",
      "C, cut off",
    ],
  ],
  ["before", ["TOP, changed", "X, removed, line removed", "B, changed", "G, line removed", "C"]],
  ["after", ["TOP, changed", "X, changed", "N, added, line added"]],
])("the view of %s marks what came and what went", (view, expected) => {
  expect(drawn(new Overlay(sides, parts, view))).toEqual(expected);
});

test("two gates that changed places are drawn, though together they make a cycle", () => {
  const swapped = { before: events({ TOP: "A", A: "B", B: "" }), after: events({ TOP: "B", B: "A", A: "" }) };
  const overlay = new Overlay(
    swapped,
    new Correspondence(["TOP", "A", "B"].map((id) => differs(id, "changed"))),
    "both",
  );
  expect(drawn(overlay)).toHaveLength(5);
  expect(overlay.survey("TOP").gatesTo("A")).toEqual(["TOP"]);
});
