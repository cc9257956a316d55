import { Anchor, Text } from "@mantine/core";
import { GitFork, Link2 } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { Link } from "react-router";
import type { Initiator } from "../../../shared/api/types";
import { eventName, partName } from "../../../shared/model/partNames";
import { countOf, formatProbability } from "../../../shared/numbers/format";
import { Probability } from "../../../shared/numbers/Probability";
import { eventTreePath, partPath, treeOf } from "../../../shared/project/paths";
import { useProject } from "../../../shared/project/useProject";
import { SequencesReportButton } from "../../../shared/report/SequencesReportButton";
import { initiatorIn } from "../../../shared/results/branchFigures";
import { figuresOf, formatShare, riskShare } from "../../../shared/results/eventFigures";
import {
  ConsequenceFrequency,
  ConsequenceVerdict,
  consequenceIn,
  Frequency,
} from "../../../shared/results/Frequency";
import { EventFigure } from "../../../shared/results/JudgedFigure";
import results from "../../../shared/results/results.module.css";
import { judgedBy } from "../../../shared/runs/judged";
import { Provenance } from "../../../shared/runs/Provenance";
import { RunStatus } from "../../../shared/runs/RunStatus";
import { isEstimatedAfter } from "../../../shared/runs/sequenceRuns";
import { treeTopic } from "../../../shared/runs/subject";
import { useRun } from "../../../shared/runs/useRun";
import { EmptyState } from "../../../shared/ui/EmptyState";
import { Page, Section } from "../../../shared/ui/Page";
import { Dependences, Problems } from "../parts/Findings";
import { InitiatorChoice } from "../parts/InitiatorChoice";
import { dependencesOf } from "../session/dependences";
import { type Session, useEventTree } from "../session/useEventTree";
import classes from "./BowTie.module.css";
import { lineOf, MOST_LINES, threatsOf, wingsOf } from "./wings";

const MOST_ON_A_LINE = 5;

interface SideProps {
  session: Session;
  initiator: Initiator;
}

export default function BowTiePage() {
  const session = useEventTree();
  const { initiator, run, layers } = session;
  const dependences = dependencesOf(session);
  if (!initiator) {
    return (
      <Page wide title="Bow-tie">
        <EmptyState icon={GitFork} title="Nothing starts this event tree">
          Add an initiator in the diagram. It becomes the knot of the bow-tie.
        </EmptyState>
      </Page>
    );
  }
  const actions = (
    <>
      <InitiatorChoice session={session} />
      <SequencesReportButton />
    </>
  );
  return (
    <Page wide title="Bow-tie" actions={actions}>
      <RunStatus run={run} />
      <Section
        title="From the causes to the consequences"
        description="On each line stand the barriers that fail on the way, each with its probability there, shared parts included. A dashed one fails on only some of the paths to that consequence."
        actions={<Provenance run={run} />}
      >
        <div className={results.wide}>
          <div className={classes.bowTie}>
            {initiator.event && <Causes session={session} initiator={initiator} />}
            <Box kind="initiator" id={initiator.id} className={classes.knot}>
              <Frequency
                value={initiatorIn(run.result, initiator.id)?.frequency}
                run={run}
                after={initiator.id}
              />
            </Box>
            <Consequences session={session} initiator={initiator} />
          </div>
        </div>
        {!initiator.event && (
          <Text size="xs" c="dimmed">
            The initiator has no fault tree, so there are no causes to show. Open it to give it one.
          </Text>
        )}
      </Section>
      <Problems run={run} />
      {(dependences.length > 0 || (run.result && !layers.auto)) && (
        <Section
          title="Shared parts"
          description="The frequencies allow for these. A product of the barriers' own probabilities does not."
        >
          {!layers.auto && <RunStatus {...layers} action="Compare the barriers" />}
          <Dependences dependences={dependences} run={layers.run} />
        </Section>
      )}
    </Page>
  );
}

interface BoxProps {
  kind: string;
  id: string;
  className: string | undefined;
  sometimes?: boolean;
  children?: ReactNode;
}

function Box({ kind, id, className, sometimes, children }: BoxProps) {
  const { id: projectId, model } = useProject((state) => state);
  return (
    <div className={`${classes.box} ${className}`} data-sometimes={sometimes}>
      <Link to={partPath(projectId, model, kind, id) ?? ""}>{partName(model, kind, id)}</Link>
      {children}
    </div>
  );
}

function More({ count, noun }: { count: number; noun: string }) {
  return (
    count > 0 && (
      <div className={`${classes.box} ${classes.barrier}`} data-sometimes>
        and {countOf(count, `more ${noun}`)}
      </div>
    )
  );
}

/** Joins lines of equal height to the knot. */
function Fan({ lines, knot }: { lines: number; knot: "left" | "right" }) {
  const [from, to] = knot === "left" ? [0, 1] : [1, 0];
  const curves = Array.from({ length: lines }, (_, line) => {
    const [middle, y] = [lines / 2, line + 0.5];
    return `M${from} ${middle}C0.5 ${middle} 0.5 ${y} ${to} ${y}`;
  });
  return (
    <div className={classes.fan}>
      <svg viewBox={`0 0 1 ${lines}`} preserveAspectRatio="none" aria-hidden>
        <path d={curves.join("")} vectorEffect="non-scaling-stroke" />
      </svg>
    </div>
  );
}

function Causes({ session: { projectId, model }, initiator: { event: top } }: SideProps) {
  const tree = treeOf(model, top);
  const { result, stale } = useRun({
    ...(tree ? treeTopic(projectId, tree, top).naming : { top }),
    importance: true,
  });
  const shareOf = (id: string) =>
    result && judgedBy(result) === "frequency" ? riskShare(result, figuresOf(result, id)) : undefined;
  const all = threatsOf(model, top);
  const threats =
    all.length > MOST_LINES
      ? all.toSorted((a, b) => (shareOf(b.id) ?? 0) - (shareOf(a.id) ?? 0)).slice(0, MOST_LINES - 1)
      : all;
  const hidden = all.length - threats.length;
  return (
    <div className={classes.wing}>
      <ul className={classes.lines} aria-label="Causes">
        {threats.map((threat) => {
          const [{ start, guards }, share] = [lineOf(threat, result), shareOf(threat.id)];
          return (
            <li key={threat.id}>
              <Box kind="event" id={start} className={classes.threat}>
                {result && <EventFigure result={result} id={start} stale={stale} />}
                {result && typeof share === "number" && (
                  <span className={stale ? "ht-stale" : undefined}>
                    {formatShare(result, share)} of the top event
                  </span>
                )}
              </Box>
              {guards.slice(0, MOST_ON_A_LINE).map((id) => (
                <Box key={id} kind="event" id={id} className={classes.barrier}>
                  {result && <EventFigure result={result} id={id} stale={stale} />}
                </Box>
              ))}
              <More count={guards.length - MOST_ON_A_LINE} noun="condition" />
            </li>
          );
        })}
        {hidden > 0 && (
          <li>
            <More count={hidden} noun="cause" />
          </li>
        )}
      </ul>
      <Fan lines={threats.length + Number(hidden > 0)} knot="right" />
    </div>
  );
}

function Consequences({ session, initiator }: SideProps) {
  const { projectId, model, run, layers, tree } = session;
  const wings = useMemo(() => wingsOf(model, initiator), [model, initiator]);
  const dependent = new Set(dependencesOf(session).flatMap(({ barriers }) => barriers));
  const own = <T extends { initiator: string }>(all: T[] = []) =>
    all.filter((each) => each.initiator === initiator.id);
  const failures = own(layers.run.result?.scenarios).flatMap((scenario) =>
    scenario.layers.filter(({ failed }) => failed),
  );
  const estimate = isEstimatedAfter(run.result, initiator.id);

  function frequencyOf(consequence: string): number | null {
    const parts = own(run.result?.sequences).filter((each) => each.consequences.includes(consequence));
    const sum = parts.reduce((total, { frequency }) => total + (frequency ?? Number.NaN), 0);
    return parts.length > 0 && !Number.isNaN(sum) ? sum : null;
  }

  function probabilityOf(barrier: string): ReactNode {
    const [value, ...others] = failures
      .filter((each) => each.barrier === barrier)
      .map((each) => each.conditional);
    return others.every((other) => formatProbability(other) === formatProbability(value)) ? (
      <Probability value={value} stale={layers.run.stale} estimate={estimate} />
    ) : (
      "By path"
    );
  }

  if (wings.length === 0) {
    return (
      <Text size="sm" ml="md" flex={1}>
        No path of {eventName(tree)} ends in a consequence yet.{" "}
        <Anchor component={Link} to={eventTreePath(projectId, tree.id)} inherit>
          Name one in the diagram
        </Anchor>
        .
      </Text>
    );
  }
  return (
    <div className={classes.wing}>
      <Fan lines={wings.length} knot="left" />
      <ul className={classes.lines} aria-label="Consequences">
        {wings.map(({ consequence, barriers }) => {
          const shown = barriers
            .toSorted((a, b) => Number(b.always) - Number(a.always))
            .slice(0, MOST_ON_A_LINE);
          const causes = Object.keys(consequenceIn(run.result, consequence)?.initiators ?? {}).length;
          return (
            <li key={consequence}>
              {barriers
                .filter((each) => shown.includes(each))
                .map(({ id, always }) => (
                  <Box key={id} kind="barrier" id={id} className={classes.barrier} sometimes={!always}>
                    {layers.run.result && probabilityOf(id)}
                    {dependent.has(id) && (
                      <Text span inherit c="yellow">
                        <Link2 size={11} aria-hidden /> Shares parts
                      </Text>
                    )}
                  </Box>
                ))}
              <More count={barriers.length - shown.length} noun="barrier" />
              <Box kind="consequence" id={consequence} className={classes.consequence}>
                <Frequency value={frequencyOf(consequence)} run={run} after={initiator.id} />
                {causes !== 1 && <span>from this initiator alone</span>}
                {causes > 1 && (
                  <span>
                    From all: <ConsequenceFrequency id={consequence} run={run} />
                  </span>
                )}
                <ConsequenceVerdict id={consequence} run={run} />
              </Box>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
