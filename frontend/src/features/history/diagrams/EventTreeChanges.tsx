import { NativeSelect, Text, Title } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import type { Branch, EventTree, Initiator } from "../../../shared/api/types";
import { type Cell, layOut } from "../../../shared/diagram/eventTreeLayout";
import { centre } from "../../../shared/diagram/geometry";
import { BOX } from "../../../shared/diagram/layout";
import { PALETTES } from "../../../shared/diagram/scene";
import { consequencesOf, forksOf, initiatorsOf } from "../../../shared/model/forks";
import { capitalized, eventName, partName, stateName } from "../../../shared/model/partNames";
import type { ProjectModel } from "../../../shared/model/projectModel";
import { formatProbability, formatStated } from "../../../shared/numbers/format";
import { type BranchFigures, branchFigures, initiatorIn } from "../../../shared/results/branchFigures";
import { PER_YEAR } from "../../../shared/results/Frequency";
import { ALL_SEQUENCES, isEstimatedAfter } from "../../../shared/runs/sequenceRuns";
import { useScheme } from "../../../shared/theme/colors";
import { markOf } from "../comparison/changeMarks";
import { DifferenceTable } from "../comparison/Differences";
import { runAt } from "../comparison/runs";
import {
  above,
  bearsOnFigures,
  type Difference,
  isPair,
  latest,
  type Side,
  type SideName,
  type Span,
  sidesOf,
} from "../comparison/span";
import type { Picture } from "./pictures";
import { Part, Sheet, useLettering } from "./Sheet";

const [COLUMN, ROW, HEAD, MARGIN] = [BOX.width + 14, 60, 84, 22];
const LINE = 15;

interface Content {
  name: string;
  figure: string;
  part: [kind: string, id: string];
  /** The top of the fault tree that it stands on. */
  event?: string;
}

interface Scene {
  model: ProjectModel;
  initiator: Initiator | undefined;
  started: number | null | undefined;
  figures: BranchFigures;
  estimate: boolean;
}

function contentOf({ kind, id }: Cell, { model, initiator, started, figures, estimate }: Scene): Content {
  const perYear = (value: number | null | undefined) =>
    formatProbability(value, { estimate }) + (typeof value === "number" ? ` ${PER_YEAR}` : "");
  if (kind === "initiator")
    return {
      name: partName(model, kind, id),
      figure: perYear(started),
      part: [kind, id],
      event: initiator?.event,
    };
  if (kind === "barrier") {
    const { event, role, probability = null } = model.barriers.get(id) ?? {};
    const stated = typeof probability === "number" ? formatStated(probability) : probability;
    const figure = event ? "Fault tree" : stated ? `${role ? "Yes" : "Fails"}: ${stated}` : "";
    return { name: partName(model, kind, id), figure, part: [kind, id], event };
  }
  const branch = model.branches.get(id) as Branch;
  if (kind === "branch") {
    const figure = formatProbability(figures.probability(branch), { estimate });
    return { name: capitalized(stateName(model, branch)), figure, part: [kind, id], event: branch.event };
  }
  const harms = consequencesOf(model.sequences.get(branch.sequence), initiator?.id).map((each) =>
    partName(model, "consequence", each),
  );
  const onward = branch.link ? `Goes on in ${partName(model, "event_tree", branch.link)}` : "No end yet";
  const name = branch.sequence ? harms.join(", ") || "No consequence" : onward;
  return { name, figure: perYear(figures.frequency(id)), part: ["sequence", branch.sequence] };
}

interface DrawingProps {
  span: Span;
  side: Side & { name: SideName };
  tree: EventTree;
  initiator: Initiator | undefined;
  chosen: Difference | undefined;
  onChoose(difference: Difference): void;
}

function Drawing({
  span,
  side: { name: side, model, revision },
  tree,
  initiator,
  chosen,
  onChoose,
}: DrawingProps) {
  const [palette, lettering] = [PALETTES[useScheme()], useLettering()];
  const { columns, rows, forks } = useMemo(() => layOut(forksOf(model), tree), [model, tree]);
  const edited = useMemo(
    () => above(model, span.parts.ids(side, "event", bearsOnFigures)),
    [model, span, side],
  );
  const result =
    useQuery(runAt(span, side, initiator && { ...ALL_SEQUENCES, initiator: initiator.id }, "diagram")).data
      ?.result ?? undefined;
  const scene: Scene = {
    model,
    initiator,
    started: initiatorIn(result, initiator?.id)?.frequency,
    figures: branchFigures({ model, tree, initiator, run: { result } }),
    estimate: isEstimatedAfter(result, initiator?.id),
  };
  const leftOf = (column: number) => (column + 1) * COLUMN;
  const middleOf = (row: number) => HEAD + (row + 0.5) * ROW;
  const cells: Cell[] = [
    ...(initiator ? [{ kind: "initiator" as const, id: initiator.id, row: -1, column: -1 }] : []),
    ...columns.flatMap((id, column) => (id ? [{ kind: "barrier" as const, id, row: -1, column }] : [])),
    ...rows.flatMap((row) => row.cells.filter(({ kind }) => kind !== "gap")),
  ];
  const drawn = cells.map((cell) => {
    const content = contentOf(cell, scene);
    const most = cell.row < 0 ? 3 : cell.kind === "end" ? 2 : 1;
    const all = lettering.lines(content.name);
    const lines = all
      .slice(0, most)
      .map((line, index) => (index === most - 1 && all.length > most ? `${line.slice(0, -1)}…` : line));
    const height = ((cell.row < 0 ? most : lines.length) + 1) * LINE + 4;
    const box = {
      x: leftOf(cell.column) + 9,
      y: cell.row < 0 ? 0 : middleOf(cell.row) - height / 2,
      width: BOX.width - 4,
      height,
    };
    const difference = span.parts.of(side, ...content.part);
    return { ...content, cell, lines, box, difference };
  });
  const focused = drawn.find(({ difference }) => difference && difference === (chosen ?? difference));
  const area = {
    x: -MARGIN / 2,
    y: -MARGIN,
    width: leftOf(columns.length + 1) + MARGIN,
    height: HEAD + rows.length * ROW + MARGIN,
  };
  return (
    <>
      <Title order={3} fz="sm">
        Revision {revision}
      </Title>
      <Sheet label={`Event tree in revision ${revision}`} area={area} focus={focused && centre(focused.box)}>
        <g fill="none" stroke={palette.line} strokeWidth={1.3}>
          <path
            d={forks
              .map(({ column, first, last }) => `M${leftOf(column)} ${middleOf(first)}V${middleOf(last)}`)
              .join("")}
          />
          <path
            d={rows
              .map(
                ({ from }, row) => `M${leftOf(from.column)} ${middleOf(row)}H${leftOf(columns.length) + 9}`,
              )
              .join("")}
          />
        </g>
        {drawn.map(({ cell, name, figure, lines, box, difference, event = "" }) => (
          <Part
            key={`${cell.row} ${cell.column}`}
            {...box}
            name={[cell.kind === "branch" ? partName(model, "branch", cell.id) : name, figure]
              .filter(Boolean)
              .join(", ")}
            mark={difference ? markOf(difference) : edited.has(event) ? "changed" : undefined}
            words={!difference && edited.has(event) ? "Δ In its fault tree" : undefined}
            isChosen={difference !== undefined && difference === chosen}
            onPress={difference && (() => onChoose(difference))}
          >
            <rect
              width={box.width}
              height={box.height}
              rx={4}
              fill={cell.kind === "branch" ? palette.surface : palette.band}
              stroke={palette.faint}
            />
            <g textAnchor="middle" fontSize={12.5} fill={palette.text}>
              {lines.map((line, index) => (
                // biome-ignore lint/suspicious/noArrayIndexKey: lines have no identity but their position
                <text key={index} x={box.width / 2} y={(index + 1) * LINE - 1}>
                  {line}
                </text>
              ))}
              <text x={box.width / 2} y={box.height - 5} fontSize={12} fontWeight={600} fill={palette.accent}>
                {lettering.fitting([figure])}
              </text>
            </g>
          </Part>
        ))}
      </Sheet>
    </>
  );
}

/** A new barrier moves every path, so the two revisions are drawn one above the other. */
export function EventTreeChanges({ span, picture }: { span: Span; picture: Picture }) {
  const last = latest(span, picture);
  const initiators = useMemo(() => initiatorsOf(last.model, last.id), [last.model, last.id]);
  const [followed, setFollowed] = useState(initiators[0]?.id ?? "");
  const [chosen, setChosen] = useState<Difference>();
  return (
    <>
      {initiators.length > 1 && (
        <NativeSelect
          label="Figures after the initiator"
          size="xs"
          maw={340}
          data={initiators.map((each) => ({ value: each.id, label: eventName(each) }))}
          value={followed}
          onChange={({ target }) => setFollowed(target.value)}
        />
      )}
      {sidesOf(span).map((side) => {
        const tree = side.model.event_trees.get(picture[side.name] ?? "");
        if (!tree)
          return (
            <Text key={side.name} size="sm">
              Revision {side.revision} does not have this event tree.
            </Text>
          );
        const id = side.name === last.name ? followed : span.parts.across(last.name, "initiator", followed);
        const own = initiatorsOf(side.model, tree.id);
        const initiator = own.find((each) => each.id === id) ?? own[0];
        return (
          <Drawing
            key={side.name}
            span={span}
            side={side}
            tree={tree}
            initiator={initiator}
            chosen={chosen}
            onChoose={setChosen}
          />
        );
      })}
      {chosen && isPair(span) && (
        <DifferenceTable label="The chosen change" span={span} differences={[chosen]} />
      )}
      <Text size="xs" c="dimmed">
        A branch shows its probability given the initiator and the path before it, and an end how often its
        path is taken.
        {span.before && " Click a marked part for its old and new values."}
      </Text>
    </>
  );
}
