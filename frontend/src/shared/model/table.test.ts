import { expect, it } from "vitest";
import { Table } from "./table";

function randomNumbers(seed) {
  let state = seed;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

it.each([40, 1500])("behaves like a copied Map through 800 changes of %i ids", (ids) => {
  const random = randomNumbers(ids);
  let map = new Map(Array.from({ length: ids / 2 }, (_, index) => [`${index}`, 0]));
  let table = Table.of(map);
  for (let step = 1; step <= 800; step += 1) {
    const [olderMap, olderTable] = [new Map(map), table];
    const id = `${random(ids)}`;
    const value = random(ids > 100 ? 400 : 4) ? step : undefined;
    table = table.with(new Map([[id, value]]));
    if (value === undefined) map.delete(id);
    else map = map.set(id, value);
    expect(table.changedSince(olderTable)).toEqual(olderMap.get(id) === value ? [] : [id]);
    expect(olderTable.get(id)).toBe(olderMap.get(id));
    expect(table.size).toBe(map.size);
    if (step % 50 === 0) expect([...table.entries()]).toEqual([...map]);
  }
});

it("moves ids to their places", () => {
  const table = Table.of([..."abcde"].map((id) => [id, id]));
  expect(table.placed({ e: 0, d: 2 }).toArray().join("")).toBe("eadbc");
});

it("searches each version's own values, and reads the base once", () => {
  const read: number[] = [];
  const isNegative = (value: number) => read.push(value) > 0 && value < 0;
  const first = Table.of(Object.entries({ a: 1, b: -2 }));
  const mended = first.with(new Map([["b", 2]]));
  const versions = [
    first,
    mended,
    first.with(new Map([["b", undefined]])),
    mended.with(new Map([["c", -3]])),
  ];
  expect(versions.map((each) => each.some(isNegative))).toEqual([true, false, false, true]);
  expect(read.filter((value) => value === 1)).toEqual([1]);
});
