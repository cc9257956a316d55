/** Figures of a result, as a reader would say them. */

import type { Result } from "../api/types";
import { formatTick } from "../charts/axes";
import { formatCount, formatInterval, formatNumber } from "../numbers/format";

export const HOURS_PER_YEAR = 8760;

export function formatDuration(hours: number): string {
  const years = hours / HOURS_PER_YEAR;
  const [count, unit] = Number.isInteger(years) ? [years, "year"] : [hours, "hour"];
  return `${formatTick(count)} ${unit}${count === 1 ? "" : "s"}`;
}

/** A cost keeps its digits, and loses only the rounding noise of a sum. */
export function formatCost(cost: number): string {
  if (cost >= 1e15 || (cost > 0 && cost < 1e-4)) return formatNumber(cost);
  const [whole = "", decimals] = String(Number(cost.toPrecision(14))).split(".");
  return formatCount(Number(whole)) + (decimals ? `.${decimals}` : "");
}

/** How the annual probability stands to the limit. */
export function describeMargin({
  annual_probability: annual,
  annual_interval,
  limit,
  verdict,
}: Result): string {
  if (typeof annual !== "number" || limit === undefined) return "";
  if (verdict === "undecided") {
    return `The limit lies within the 95 % interval, ${formatInterval(annual_interval ?? [])}. More trials may settle it.`;
  }
  if (annual === 0 || limit === 0) return "";
  const about = annual_interval ? "about " : "";
  const times = formatNumber(Math.max(annual / limit, limit / annual), 2);
  if (times === "1.0")
    return verdict === "meets" ? "Only just within the limit." : "At or just above the limit.";
  return `${verdict === "meets" ? "Below" : "Above"} the limit by a factor of ${about}${times}.`;
}
