import { VisuallyHidden } from "@mantine/core";
import { useViewportSize } from "@mantine/hooks";
import { type KeyboardEvent, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import type { Branch } from "../../../shared/api/types";
import { type Cell, layOut, neighbour } from "../../../shared/diagram/eventTreeLayout";
import { forksOf } from "../../../shared/model/forks";
import { branchFigures } from "../../../shared/results/branchFigures";
import { PER_YEAR } from "../../../shared/results/Frequency";
import { chordOf } from "../../../shared/ui/shortcuts";
import { moveBarrier, removeBarrier } from "../edits/barrierEdits";
import { askBarrier, skipBarrier } from "../edits/branchEdits";
import { pasteFork } from "../edits/copying";
import { dependencesOf } from "../session/dependences";
import { useCopiedFork } from "../session/useCopiedFork";
import { useEdit } from "../session/useEdit";
import type { Session } from "../session/useEventTree";
import { CONTENTS, type Scene } from "./cellContents";
import classes from "./Diagram.module.css";

const ROOMY = { head: 78, row: 44, start: 136, column: 102, ends: 310 };
const COMPACT = { ...ROOMY, head: 124, column: 20 };
/** Only the cells in sight are drawn, and so many rows on each side. */
const SPARE_ROWS = 3;

interface DiagramProps {
  session: Session;
  /** Marks in narrow columns take the place of the branches' words and figures. */
  compact: boolean;
  onAddBarrier(): void;
  /** The user wants the fields of the selected part. */
  onOpen(): void;
}

export function Diagram({ session, compact, onAddBarrier, onOpen }: DiagramProps) {
  const { model, tree, initiator, selection, select, canEdit } = session;
  const edit = useEdit(tree.id);
  const [copied, copy] = useCopiedFork();
  const forks = forksOf(model);
  const layout = useMemo(() => layOut(forks, tree), [forks, tree]);
  const { columns, rows } = layout;
  const dependent = new Set(dependencesOf(session).flatMap(({ barriers }) => barriers));
  const scene: Scene = { ...session, figures: branchFigures(session), columns, dependent };
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useViewportSize();
  const [topRow, setTopRow] = useState(0);
  const [leftColumn, setLeftColumn] = useState(0);
  const sizes = compact ? COMPACT : ROOMY;
  const leftOf = (column: number) => (column < 0 ? 0 : sizes.start + column * sizes.column);
  const [lastFocused, setLastFocused] = useState<Cell>();
  /** Set by a key, whose cell may be drawn only afterwards, or be replaced by the edit. */
  const isFocusDue = useRef(false);

  const headings: Cell[] = [
    ...(initiator ? [{ kind: "initiator" as const, id: initiator.id, row: -1, column: -1 }] : []),
    ...columns.flatMap((id, column) => (id ? [{ kind: "barrier" as const, id, row: -1, column }] : [])),
  ];
  const cellsOf = (row: number) =>
    row === -1 ? headings : (rows[row]?.cells.filter(({ kind }) => canEdit || kind !== "gap") ?? []);
  const isSelected = ({ kind, id }: Cell) => kind === selection?.kind && id === selection.id;
  const selected =
    headings.find(isSelected) ?? rows.find(({ cells }) => cells.some(isSelected))?.cells.find(isSelected);
  const nearLast =
    lastFocused &&
    neighbour(
      { ...lastFocused, row: Math.min(lastFocused.row, rows.length - 1) - 1 },
      "ArrowDown",
      layout,
      cellsOf,
    );
  const tabStop = nearLast ?? selected ?? headings[0];

  /** Ends and headings stick to their edges, so they need the view moved only along these. */
  function reveal(cell: Cell | undefined, takesFocus: boolean) {
    const view = scroller.current;
    const element = view?.querySelector<HTMLElement>(`[data-cell="${cell?.row} ${cell?.column}"]`);
    if (!view || !cell || !element) return;
    const { scrollLeft, scrollTop } = view;
    if (takesFocus) element.focus({ preventScroll: true });
    element.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (cell.kind === "end") view.scrollLeft = scrollLeft;
    if (cell.row < 0) view.scrollTop = scrollTop;
  }

  useLayoutEffect(() => {
    if (isFocusDue.current) reveal(tabStop, true);
    isFocusDue.current = false;
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: only another selection should move the view
  useEffect(() => {
    if (!selected || scroller.current?.contains(document.activeElement)) return;
    setLastFocused(selected);
    reveal(selected, document.activeElement === document.body);
  }, [selection?.kind, selection?.id]);

  function choose(cell: Cell) {
    setLastFocused({ ...cell });
    if (cell.kind !== "gap") select({ kind: cell.kind, id: cell.id });
  }

  function press(cell: Cell) {
    choose(cell);
    isFocusDue.current = true;
    if (cell.kind === "gap") edit((site) => askBarrier(site, columns[cell.column] as string, cell.id));
  }

  function onKeyDown(event: KeyboardEvent, cell: Cell) {
    const { kind, id } = cell;
    const chord = chordOf(event);
    const move = (by: -1 | 1) => {
      if (edit((site) => moveBarrier(site, id, by))?.operations.length)
        choose({ ...cell, column: cell.column + by });
    };
    const edits: Record<string, (() => unknown) | false> = {
      B: onAddBarrier,
      "Mod+C": kind === "branch" && (() => copy(id)),
      "Mod+V": kind === "end" && copied !== undefined && (() => edit((site) => pasteFork(site, copied, id))),
      Delete: kind === "barrier" && (() => edit((site) => removeBarrier(site, id))),
      S: kind === "branch" && (() => edit((site) => skipBarrier(site, model.branches.get(id) as Branch))),
      "Shift+ArrowLeft": kind === "barrier" && (() => move(-1)),
      "Shift+ArrowRight": kind === "barrier" && (() => move(1)),
    };
    const withoutGaps = (row: number) => cellsOf(row).filter((each) => each.kind !== "gap");
    const next = neighbour(
      cell,
      chord.replace("Mod+", ""),
      layout,
      chord.startsWith("Mod+") ? withoutGaps : cellsOf,
    );
    const action = canEdit && edits[chord];
    if (next) choose(next);
    else if (action) action();
    else if (chord === "Escape") select();
    else if (chord === "Enter" && isSelected(cell)) onOpen();
    else return;
    event.preventDefault();
    isFocusDue.current = Boolean(next) || (Boolean(action) && chord !== "B");
  }

  function draw(cell: Cell) {
    const { kind, row, column } = cell;
    const { title, body } = CONTENTS[kind](cell, scene);
    return (
      <button
        key={column}
        type="button"
        className={`${classes.cell} ${classes[kind] ?? ""}`}
        style={
          kind === "end" ? undefined : { left: leftOf(column), width: column < 0 ? sizes.start : undefined }
        }
        data-cell={`${row} ${column}`}
        data-kind={kind}
        data-state={kind === "branch" ? (model.branches.get(cell.id)?.state ?? "") : undefined}
        title={title}
        aria-label={kind === "gap" ? title : undefined}
        aria-current={isSelected(cell)}
        tabIndex={row === tabStop?.row && column === tabStop.column ? 0 : -1}
        onClick={() => press(cell)}
        onKeyDown={(event) => onKeyDown(event, cell)}
      >
        {kind === "branch" && <VisuallyHidden>{title}, </VisuallyHidden>}
        {body}
      </button>
    );
  }

  const [first, last] = [topRow - SPARE_ROWS, topRow + height / sizes.row + SPARE_ROWS];
  const inSight = [...rows.keys()].filter(
    (row) => (row >= first && row <= last) || row === tabStop?.row || row === selected?.row,
  );
  const topOf = (row: number) => sizes.head + row * sizes.row;
  const isDrawn = ({ kind, row, column }: Cell) =>
    kind !== "gap" ||
    (row === tabStop?.row && column === tabStop.column) ||
    (leftOf(column + 1) >= leftColumn * sizes.column && (column - leftColumn) * sizes.column < width);
  const variables = Object.entries({ ...sizes, paths: leftOf(columns.length) });
  const size = { width: leftOf(columns.length) + sizes.ends, height: topOf(rows.length) };
  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset cannot scroll under sticky headings
    <div
      ref={scroller}
      role="group"
      aria-label="Event tree"
      className={classes.scroller}
      style={Object.fromEntries(variables.map(([name, pixels]) => [`--${name}`, `${pixels}px`]))}
      data-compact={compact || undefined}
      onScroll={({ currentTarget: { scrollTop, scrollLeft } }) => {
        setTopRow(Math.floor(scrollTop / sizes.row));
        setLeftColumn(Math.floor(scrollLeft / sizes.column));
      }}
    >
      <div className={classes.sheet} style={size}>
        <div className={classes.head}>
          {headings.map(draw)}
          <div className={`${classes.cell} ${classes.end}`}>
            <span>
              Frequency
              <br />
              {PER_YEAR}
            </span>
            <span>Consequence</span>
            <span className={classes.quiet}>Sequence</span>
          </div>
        </div>
        {layout.forks
          .filter((fork) => fork.last >= first && fork.first <= last)
          .map((fork) => (
            <div
              key={`${fork.first} ${fork.last}`}
              className={classes.fork}
              style={{
                left: leftOf(fork.column),
                top: topOf(fork.first + 0.5),
                height: (fork.last - fork.first) * sizes.row,
              }}
            />
          ))}
        {inSight.map((row) => (
          <div key={row} className={classes.row} style={{ top: topOf(row) }}>
            <div className={classes.line} style={{ left: leftOf(rows[row]?.from.column ?? 0) }} />
            {cellsOf(row).filter(isDrawn).map(draw)}
          </div>
        ))}
      </div>
    </div>
  );
}
