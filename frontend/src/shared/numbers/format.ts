/**
 * Numbers as text: 1.18 × 10⁻¹⁰. A figure is never rounded to a 0, a 1, a 100% or a limit that it is not.
 *
 * The report's numbers.py writes them alike, which tests/cases/writing-numbers.json holds.
 */

import { DECLARED } from "../api/declared";

/** As results carry it: infinity is "inf", and what is undefined or not asked for is null or absent. */
export type Figure = number | "inf" | null | undefined;

export const NO_FIGURE = "—";

const NO_BREAK = "\u00a0";
/** Figures that are equal in exact arithmetic arrive with rounding in their last bits. */
const NOISE = 2e-12;
const MOST_DIGITS = 15;
const MOST_NINES = 6;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function superscript(exponent: number): string {
  return String(exponent).replace(/./g, (sign) => (sign === "-" ? "⁻" : (SUPERSCRIPTS[Number(sign)] ?? "")));
}

const withMinus = (text: string) => text.replace("-", "−");

const isFigure = (value: Figure): value is number => Number.isFinite(value);

export const about = (text: string, estimate = true) => (estimate ? `≈${NO_BREAK}${text}` : text);

function grouped(text: string): string {
  return withMinus(text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")));
}

/** From JavaScript's own "1.18e-10". */
function scientific(text: string): string {
  const [mantissa = "", power] = text.split("e");
  return `${withMinus(mantissa)}${NO_BREAK}×${NO_BREAK}10${superscript(Number(power))}`;
}

const exponentOf = (text: string) => Number(text.split("e")[1]);

/** So many that rounding moves the value neither onto a bound nor across it. */
function digitsApart(value: number, digits: number, bounds: readonly number[]): number {
  const apart = bounds.filter(
    (bound) => Math.abs(value - bound) > NOISE * Math.max(Math.abs(value), Math.abs(bound)),
  );
  for (let enough = digits; enough < MOST_DIGITS; enough++) {
    const rounded = Number(value.toPrecision(enough));
    if (apart.every((bound) => rounded !== bound && rounded > bound === value > bound)) return enough;
  }
  return MOST_DIGITS;
}

/** A computed figure. A factor or a ratio takes more digits where it would read as 1. */
export function formatNumber(value: Figure, digits = 3): string {
  if (value === "inf" || value === Number.POSITIVE_INFINITY) return "∞";
  if (value === Number.NEGATIVE_INFINITY) return "−∞";
  if (!isFigure(value)) return NO_FIGURE;
  if (value === 0) return "0";
  const shown = digitsApart(value, digits, [1]);
  const text = value.toExponential(shown - 1);
  const exponent = exponentOf(text);
  if (exponent < -2 || exponent > 5) return scientific(text);
  return grouped(value.toFixed(Math.max(0, shown - 1 - exponent)));
}

interface ProbabilityStyle {
  digits?: number;
  estimate?: boolean;
  /** Limits that the figure is compared with. */
  bounds?: readonly number[];
}

export function formatProbability(
  value: Figure,
  { digits = 3, estimate = false, bounds = [] }: ProbabilityStyle = {},
): string {
  if (!isFigure(value)) return formatNumber(value);
  if (value === 1) return about("1", estimate);
  const shown = digitsApart(value, digits, bounds);
  if (value > 1 || Number(value.toPrecision(shown)) < 1) return about(formatNumber(value, shown), estimate);
  const nines = Math.floor(-Math.log10(1 - value));
  const text = nines > MOST_NINES ? `>${NO_BREAK}0.${"9".repeat(MOST_NINES)}` : value.toFixed(nines + 1);
  return about(text, estimate);
}

/** With up to six digits, if they tell the ends apart. */
export function formatInterval([low, high]: readonly number[], fewest = 3): string {
  const differ = (digits: number) =>
    formatProbability(low, { digits }) !== formatProbability(high, { digits });
  const digits = [fewest, 3, 4, 5, 6].find((each) => each >= fewest && differ(each)) ?? fewest;
  return `${formatProbability(low, { digits })} to ${formatProbability(high, { digits })}`;
}

/** An input, a cost or a limit, with every digit that was given. Only the rounding noise of a sum is lost. */
export function formatStated(value: Figure): string {
  if (!isFigure(value) || value === 0) return formatNumber(value);
  const given = Number(value.toPrecision(12));
  const exponent = exponentOf(given.toExponential());
  return exponent < -2 || exponent >= 12 ? scientific(given.toExponential()) : grouped(String(given));
}

/** A share, where 1 is the whole. It shows neither a part as the whole nor a trace as nothing. */
export function formatPercent(share: Figure, decimals = 1): string {
  if (!isFigure(share)) return formatNumber(share);
  const percent = share * 100;
  const step = 10 ** -decimals;
  const written = (value: number) => `${grouped(value.toFixed(decimals))}%`;
  if (percent !== 0 && Math.abs(percent) < step)
    return percent > 0 ? `<${NO_BREAK}${written(step)}` : `>${NO_BREAK}${written(-step)}`;
  if (percent >= 100 - step / 2 && share < 1 - NOISE) return `>${NO_BREAK}${written(100 - step)}`;
  return written(percent);
}

/** "≈" says already that the figure is rounded, so it takes no "<" or ">" beside it. */
export function formatSampledPercent(share: Figure, estimate = true, decimals = 1): string {
  const text = formatPercent(share, decimals);
  if (!estimate || !isFigure(share)) return text;
  return about(/^[<>]/.test(text) ? formatPercent(Math.round(share), decimals) : text);
}

export function formatCount(count: number): string {
  return Math.abs(count) > Number.MAX_SAFE_INTEGER ? about(formatNumber(count)) : grouped(count.toFixed(0));
}

/** "1 event", "12 events". */
export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** Every digit of a stored value, in a form that can be typed over and read back. */
export function formatForEditing(value: number | string | null | undefined): string {
  if (typeof value !== "number") return value ?? "";
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e9)
    ? value.toExponential().replace("e+", "e")
    : String(value);
}

/** For a narrow field, in which a long row of digits would push the exponent out of sight. */
export function formatInField(value: number | string | null | undefined): string {
  const text = formatForEditing(value);
  const isLong = typeof value === "number" && /\d{9}e/.test(text);
  return isLong ? formatForEditing(Number(value.toPrecision(6))) : text;
}

/** A round number without padding zeros: 0.5, 1 × 10⁻⁷, 2.5 × 10⁻⁷. */
export function formatTick(value: number): string {
  return formatNumber(value, 6)
    .replace(/(\.\d*?)0+(?=\s×|$)/, "$1")
    .replace(/\.(?=\s×|$)/, "");
}

export const HOURS_PER_YEAR = DECLARED.hours_per_year;

export function formatDuration(hours: number): string {
  const years = hours / HOURS_PER_YEAR;
  const [count, unit] = Number.isInteger(years) ? [years, "year"] : [hours, "hour"];
  return `${formatTick(count)} ${unit}${count === 1 ? "" : "s"}`;
}
