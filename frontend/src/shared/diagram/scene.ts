/** How each place looks, given the figures. The screen, the far view and the export share it. */

import type { EventResult, Result } from "../api/types";
import { TYPE_NAMES, typeOf } from "../model/eventTypes";
import { gapOf } from "../model/gaps";
import { type Events, type Graph, gatesOver } from "../model/graph";
import { capitalized } from "../model/partNames";
import { figuresOf, formatShare, riskShare } from "../results/eventFigures";
import { isOverTime } from "../runs/judged";
import { contributionColor, type Scheme } from "../theme/colors";
import type { Box, Direction } from "./layout";
import type { ScreenLettering } from "./lettering";
import { nodeFigure } from "./nodeFigures";
import { inscriptionOf, type SymbolName } from "./symbols";

export type Colouring = "none" | "contribution" | "weight";

/** Plain colours, since neither a canvas nor an exported file can read CSS variables. */
export const PALETTES = {
  light: {
    surface: "#ffffff",
    text: "#1a2027",
    dim: "#566270",
    border: "#98a3b0",
    line: "#566270",
    faint: "#d3d9e0",
    band: "#e9eef3",
    accent: "#17639b",
    tint: "#e6f0f9",
    warning: "#9a4408",
    lit: "#b42318",
    litTint: "#fdecea",
  },
  dark: {
    surface: "#222a33",
    text: "#e4e8ed",
    dim: "#a0abb8",
    border: "#5d6977",
    line: "#a0abb8",
    faint: "#39434e",
    band: "#1d242c",
    accent: "#63a4d6",
    tint: "#1a3247",
    warning: "#ffb877",
    lit: "#ffa198",
    litTint: "#43231f",
  },
};

export interface Shares {
  byEvent: ReadonlyMap<string, number>;
  largest: number;
  /** The gates whose own share was not computed, and that have only a floor to it. */
  floored?: ReadonlySet<string>;
}

export interface Scene {
  scheme: Scheme;
  graph: Graph;
  lettering: ScreenLettering;
  result: Result | null;
  stale: boolean;
  shares: Shares;
  /** The path set on show, or the events that occur in the cut set on show. */
  lit: ReadonlySet<string> | null;
}

export const shareOf = (result: Result | null, figures: EventResult, colouring: Colouring) =>
  colouring === "weight" ? figures.weight_share : riskShare(result, figures);

/** A group's member has at least the share of each failure that involves it. The top gate's, the whole, says nothing. */
export function sharesOf(result: Result | null, colouring: Colouring): Shares {
  const byEvent = new Map<string, number>();
  let largest = 0;
  for (const [id, figures] of Object.entries(colouring === "none" ? {} : (result?.events ?? {}))) {
    const share = shareOf(result, figures, colouring);
    if (typeof share !== "number" || (id === result?.top && figures.kind === "gate")) continue;
    largest = Math.max(largest, share);
    for (const each of figures.members ?? [id])
      byEvent.set(each, Math.max(byEvent.get(each) ?? share, share));
  }
  return { byEvent, largest };
}

/** A lower floor would colour a gate as harmless, which it need not be. */
const LEAST_FLOOR = 0.01;
const MONOTONE = new Set<string | null>([null, "and", "or", "atleast", "inhibit"]);

/**
 * Where a leaf acts through one gate alone, ruling out that gate removes at least the leaf's share.
 *
 * That shows where to dig in a tree too large for its gates' contributions. It fails under negation, and for a frequency.
 */
export function withFloors(shares: Shares, result: Result | null, model: Graph & { events: Events }): Shares {
  if (!result?.approximation || !shares.largest || isOverTime(result)) return shares;
  if (!Object.keys(result.events).every((id) => MONOTONE.has(model.events.get(id)?.gate ?? null)))
    return shares;
  const byEvent = new Map(shares.byEvent);
  const floored = new Set<string>();
  const onlyGate = (id: string) => {
    const gates = gatesOver(model, id).filter((gate) => figuresOf(result, gate));
    return gates.length === 1 && gates[0] !== result.top ? gates[0] : undefined;
  };
  for (const [id, share] of [...shares.byEvent].sort((a, b) => b[1] - a[1])) {
    if (share < LEAST_FLOOR || figuresOf(result, id)?.kind !== "leaf") continue;
    for (let gate = onlyGate(id); gate && !byEvent.has(gate); gate = onlyGate(gate)) {
      byEvent.set(gate, share);
      floored.add(gate);
    }
  }
  return { ...shares, byEvent, floored };
}

function shareText({ shares, result }: Scene, id: string): string {
  const share = shares.byEvent.get(id);
  const text = share === undefined ? "" : formatShare(result, share);
  return shares.floored?.has(id) ? text.replace(/^(≈\s)?/, "≳\u00a0") : text;
}

export function fillOf({ shares, lit, scheme }: Scene, id: string): { fill: string; text: string } | null {
  const palette = PALETTES[scheme];
  if (lit) return lit.has(id) ? { fill: palette.litTint, text: palette.text } : null;
  const share = shares.byEvent.get(id);
  return share === undefined ? null : contributionColor(share / shares.largest, scheme);
}

/** Flat, so that a place whose look is unchanged is not rendered again. */
export interface Look {
  scheme: Scheme;
  direction: Direction;
  width: number;
  height: number;
  oval: boolean;
  id: string;
  lines: readonly string[];
  /** One to a line. */
  marks: string;
  markNames: string;
  figure: string;
  unit: string;
  share: string;
  stale: boolean;
  staleShare: boolean;
  unfinished: boolean;
  symbol: SymbolName;
  inscription: string;
  /** How many inputs are collapsed. */
  collapsed: number;
  uses: number;
  condition: boolean;
  lit: boolean;
  fill: string | undefined;
  ink: string | undefined;
}

export function lookOf(scene: Scene, box: Box, direction: Direction): Look {
  const { event, hidden, condition } = box.place;
  const gap = gapOf(event);
  const figure = nodeFigure(scene.result, scene.stale, event);
  const share = scene.shares.byEvent.get(event.id);
  const colours = fillOf(scene, event.id);
  const transfer = hidden === "elsewhere" || hidden === "deep";
  return {
    scheme: scene.scheme,
    direction,
    width: box.width,
    height: box.height,
    oval: box.oval,
    id: event.label ? scene.lettering.shortId(event.id) : "",
    lines: box.lines,
    marks: box.marks.map(({ texts }) => scene.lettering.fitting(texts).replaceAll("\n", " ")).join("\n"),
    markNames: capitalized(box.marks.map((mark) => mark.name).join(", ")),
    figure: gap ?? figure.text,
    unit: gap ? "" : figure.unit,
    share: shareText(scene, event.id),
    stale: figure.stale && gap === null,
    staleShare: scene.stale && share !== undefined,
    unfinished: gap !== null,
    symbol: transfer ? "transfer" : typeOf(event),
    inscription: transfer ? "" : inscriptionOf(event),
    collapsed: hidden === "collapsed" || hidden === "deep" ? event.inputs.length : 0,
    uses: gatesOver(scene.graph, event.id).length,
    condition,
    lit: scene.lit?.has(event.id) ?? false,
    fill: colours?.fill,
    ink: colours?.text,
  };
}

/** The place in words, for screen readers and tooltips. */
export function describe(box: Box, look: Look): string {
  const { id, label } = box.place.event;
  return `${label ? `${id}: ${label}` : id}, ${traitsOf(box, look)}`;
}

/** All of that but the name. */
export function traitsOf({ place, marks }: Box, look: Look): string {
  const { event } = place;
  return [
    TYPE_NAMES[typeOf(event)],
    look.condition && "condition",
    ...marks.map((mark) => mark.name),
    `${look.figure} ${look.unit}`.trim() + (look.stale ? " (out of date)" : ""),
    look.share && `share ${look.share}`,
    look.uses > 1 && `used in ${look.uses} places`,
    place.hidden === "elsewhere" && "transfer",
    look.collapsed > 0 && "collapsed",
    look.lit && "lit up",
  ]
    .filter(Boolean)
    .join(", ");
}
