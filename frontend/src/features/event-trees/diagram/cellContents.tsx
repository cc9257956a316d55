/** What the cells of the diagram show. */

import { Link2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Branch } from "../../../shared/api/types";
import type { Cell } from "../../../shared/diagram/eventTreeLayout";
import { consequencesOf } from "../../../shared/model/forks";
import { capitalized, partName, stateName } from "../../../shared/model/partNames";
import { formatStated } from "../../../shared/numbers/format";
import { Probability } from "../../../shared/numbers/Probability";
import { type BranchFigures, initiatorIn } from "../../../shared/results/branchFigures";
import { withLabel } from "../../../shared/results/EventName";
import { Frequency } from "../../../shared/results/Frequency";
import { isEstimatedAfter } from "../../../shared/runs/sequenceRuns";
import type { Session } from "../session/useEventTree";
import classes from "./Diagram.module.css";

export interface Scene extends Session {
  figures: BranchFigures;
  columns: readonly string[];
  /** The barriers that share a part with another, or with the initiator. */
  dependent: ReadonlySet<string>;
}

interface Content {
  /** All its words, which may be cut short in the cell. */
  title: string;
  body: ReactNode;
}

function initiatorContent({ id }: Cell, { model, run }: Scene): Content {
  const title = partName(model, "initiator", id);
  const body = (
    <>
      <span className={classes.name}>{title}</span>
      <Frequency value={initiatorIn(run.result, id)?.frequency} run={run} after={id} />
    </>
  );
  return { title, body };
}

function barrierContent({ id }: Cell, { model, dependent }: Scene): Content {
  const { event, role, probability = null } = model.barriers.get(id) ?? {};
  const name = partName(model, "barrier", id);
  const stated = typeof probability === "number" ? formatStated(probability) : probability;
  const body = (
    <>
      <span className={classes.name}>{name}</span>
      {dependent.has(id) ? (
        <span className={classes.flagged}>
          <Link2 size={12} aria-hidden /> Shares parts
        </span>
      ) : (
        <span className={classes.quiet}>
          {event ? "Fault tree" : stated && `${role ? "Yes" : "Fails"}: ${stated}`}
        </span>
      )}
    </>
  );
  return { title: name, body };
}

function branchContent({ id }: Cell, { model, run, initiator, figures }: Scene): Content {
  const branch = model.branches.get(id) as Branch;
  const estimate = isEstimatedAfter(run.result, initiator?.id);
  const body = (
    <>
      <span className={branch.state === "works" ? classes.quiet : undefined}>
        {capitalized(stateName(model, branch))}
        {(branch.event || branch.probability !== null) && " *"}
      </span>
      <Probability value={figures.probability(branch)} stale={run.stale} estimate={estimate} />
    </>
  );
  return { title: partName(model, "branch", id), body };
}

function gapContent({ column }: Cell, { model, columns }: Scene): Content {
  return {
    title: `Ask “${partName(model, "barrier", columns[column] ?? "")}” here`,
    body: null,
  };
}

function endContent({ id }: Cell, { model, run, initiator, figures }: Scene): Content {
  const branch = model.branches.get(id) as Branch;
  const sequence = model.sequences.get(branch.sequence);
  const harms = consequencesOf(sequence, initiator?.id).map((each) => partName(model, "consequence", each));
  const onward = branch.link && `Goes on in ${partName(model, "event_tree", branch.link)}`;
  const [first, ...further] = harms;
  const outcome = sequence ? (first ?? "No consequence") : onward || "No end yet";
  const name = sequence ? withLabel(sequence.id, sequence.label) : "";
  const body = (
    <>
      <Frequency value={figures.frequency(id)} run={run} after={initiator?.id} bare />
      {harms.length > 0 || onward ? (
        <b>{outcome}</b>
      ) : (
        <span className={sequence && branch.state !== "fails" ? classes.quiet : classes.flagged}>
          {outcome}
        </span>
      )}
      {further.length > 0 ? <b>and {further.join(", ")}</b> : <span className={classes.quiet}>{name}</span>}
    </>
  );
  return { title: [name, [outcome, ...further].join(", ")].filter(Boolean).join(": "), body };
}

export const CONTENTS: Record<Cell["kind"], (cell: Cell, scene: Scene) => Content> = {
  initiator: initiatorContent,
  barrier: barrierContent,
  branch: branchContent,
  gap: gapContent,
  end: endContent,
};
