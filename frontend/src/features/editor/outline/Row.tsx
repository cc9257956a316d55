// biome-ignore-all lint/a11y/useFocusableInteractive: the tree keeps the focus, and names its active item

import { ChevronDown, ChevronRight } from "lucide-react";
import { memo } from "react";
import { SymbolIcon, type SymbolName } from "../../../shared/diagram/symbols";
import { IdAndLabel } from "../../../shared/results/EventName";
import classes from "./Outline.module.css";

export const ROW = 24;
const INDENT = 10;
const MOST_INDENTS = 10;

/** Flat, so that an edit renders only the rows that it changes. */
interface RowProps {
  index: number;
  top: number;
  /** The element's id, for the active row alone. */
  activeId: string | undefined;
  depth: number;
  siblings: number;
  position: number;
  expanded: boolean | undefined;
  id: string;
  label: string;
  symbol: SymbolName;
  share: string;
  staleShare: boolean;
  description: string;
}

export const Row = memo(function Row(row: RowProps) {
  const { id, label, depth, expanded } = row;
  const Chevron = expanded ? ChevronDown : ChevronRight;
  return (
    <div
      id={row.activeId}
      className={classes.row}
      style={{ top: row.top, height: ROW, paddingLeft: 2 + INDENT * Math.min(depth, MOST_INDENTS) }}
      role="treeitem"
      aria-description={row.description}
      aria-level={depth + 1}
      aria-setsize={row.siblings}
      aria-posinset={row.position}
      aria-expanded={expanded}
      aria-selected={row.activeId !== undefined}
      data-row={row.index}
    >
      <span className={classes.fold} data-fold>
        {expanded !== undefined && <Chevron size={14} aria-hidden />}
      </span>
      <SymbolIcon name={row.symbol} size={14} />
      <span className={classes.name} title={`${id} ${label}`} dir="auto">
        <IdAndLabel id={id} label={label} />
      </span>
      <span className={row.staleShare ? "ht-figure ht-stale" : "ht-figure"} aria-hidden>
        {row.share}
      </span>
    </div>
  );
});
