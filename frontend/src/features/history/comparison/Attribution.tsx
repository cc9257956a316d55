import { Alert, Button, Group, Table, Text } from "@mantine/core";
import { useQueries, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api, unwrap } from "../../../shared/api/client";
import type { Schemas } from "../../../shared/api/types";
import { capitalized, fieldName, kindName } from "../../../shared/model/partNames";
import { countOf, formatCount, formatNumber, formatSampledPercent } from "../../../shared/numbers/format";
import { inProject } from "../../../shared/project/remote";
import { VerdictBadge } from "../../../shared/results/VerdictBadge";
import { FIGURES, judgedBy, unitOf } from "../../../shared/runs/judged";
import { DataTable } from "../../../shared/ui/DataTable";
import { Loaded } from "../../../shared/ui/Loading";
import { Section } from "../../../shared/ui/Page";
import { type Account, type Amount, account, standsOut } from "./account";
import { Edits } from "./Edits";
import { type Asked, Computing, RunFigure } from "./RunFigure";
import { isQuick, type Run, runAt, trialsOf } from "./runs";
import type { Pair, Side } from "./span";
import { type Subject, settingsOf } from "./subjects";
import { describeField, nameOf } from "./values";

const PARTS_SHOWN = 3;

/** A branch's name says that it is one. */
function leadIn({ kind, change }: Schemas["ChangedPart"]): string {
  const words = [change !== "changed" && change, kind !== "branch" && kindName(kind)];
  return capitalized(words.filter(Boolean).join(" "));
}

function Parts({ span, change: { parts, size } }: { span: Pair; change: Schemas["BearingChange"] }) {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? parts : parts.slice(0, PARTS_SHOWN);
  const more = `and ${countOf(size - shown.length, "more part")}`;
  return (
    <>
      {shown.map((part) => (
        <div key={`${part.kind}/${part.id}`} className="ht-user-text">
          {leadIn(part)} {part.kind !== "project" && <b>{nameOf(part)}</b>}
          {part.fields.map(({ field, before, after }) => (
            <Text key={field} size="xs" lineClamp={3}>
              {capitalized(fieldName(part.kind, field))}:{" "}
              {describeField(part.kind, field, before, span.before.model)} →{" "}
              {describeField(part.kind, field, after, span.after.model)}
            </Text>
          ))}
        </div>
      ))}
      {shown.length < parts.length ? (
        <Button variant="subtle" size="compact-xs" onClick={() => setShowsAll(true)}>
          {more}
        </Button>
      ) : (
        shown.length < size && <Text size="xs">{more}</Text>
      )}
    </>
  );
}

function describeShare(part: Amount, whole: Amount): string {
  const share = part.value / whole.value;
  return Math.abs(share) < 0.01
    ? "Under 1%"
    : formatSampledPercent(share, part.estimate || whole.estimate, 0);
}

/** `of` is the whole that it is a share of. */
function Signed({ amount, of }: { amount: Amount; of?: Amount }) {
  const { value, estimate, error } = amount;
  const hasError = estimate && Number.isFinite(error);
  return (
    <>
      <b className="ht-figure">{`${estimate ? "≈ " : ""}${value > 0 ? "+" : ""}${formatNumber(value, 4)}`}</b>
      <Text size="xs" c="dimmed">
        {of && standsOut(of) && standsOut(amount) && <span>{describeShare(amount, of)} of the whole. </span>}
        {hasError &&
          `${standsOut(amount) ? "Error about" : "Within the error of"} ±${formatNumber(error, 2)}`}
        {estimate && !hasError && "The error of the approximation is not known"}
      </Text>
    </>
  );
}

function Trial({ run, side }: { run: Asked; side: Side }) {
  const { summary, error } = run.data ?? {};
  if (error?.code === "invalid") {
    return (
      <Text size="xs" c="dimmed" className="ht-user-text" lineClamp={4} title={error.message}>
        That model has no figure. {error.message}
      </Text>
    );
  }
  return (
    <>
      <div>
        <RunFigure run={run} side={side} />
      </div>
      {summary && (summary.verdict || Boolean(summary.reservations)) && (
        <VerdictBadge size="sm" verdict={summary.verdict} reservations={summary.reservations} />
      )}
    </>
  );
}

function whyNoAccount(span: Pair, before: Run, after: Run): string {
  const lacking =
    typeof before.summary?.figure !== "number"
      ? span.before
      : typeof after.summary?.figure !== "number" && span.after;
  if (lacking) return `Revision ${lacking.revision} has no figure, so there is no change to share out.`;
  const [was, is] = [before, after].map(({ summary }) => FIGURES[judgedBy(summary)].name.toLowerCase());
  return `It was judged by ${was}, and is now judged by ${is}. These are different kinds of figure, so there is no change to share out.`;
}

function Sums({ found, changes }: { found: Account; changes: number }) {
  const uncounted = found.alone.filter((each) => each === null).length;
  const row = (name: string, note: string, amount: Amount, of?: Amount) => (
    <Table.Tr>
      <Table.Td>
        <b>{name}</b>
        <Text size="xs" c="dimmed">
          {note}
        </Text>
      </Table.Td>
      <Table.Td colSpan={3}>
        <Signed amount={amount} of={of} />
      </Table.Td>
    </Table.Tr>
  );
  const causes = [
    changes > 1 && "what the changes do only together",
    uncounted > 0 && `the ${countOf(uncounted, "change")} not counted above`,
    found.rest.estimate && "the error of the estimates",
  ].filter(Boolean);
  return (
    <>
      {(causes.length > 0 || found.rest.value !== 0) &&
        row(
          changes > 1 && !uncounted ? "Interaction" : "The rest",
          causes.length ? `${capitalized(causes.join(", and "))}.` : "",
          found.rest,
          found.total,
        )}
      {row("The whole change", "", found.total)}
    </>
  );
}

interface SharesProps {
  span: Pair;
  asked: Omit<Schemas["ChosenChange"], "change">;
  listed: Schemas["BearingChanges"];
  before: Run;
  after: Run;
}

function Shares({ span, asked, listed: { changes, count, edits }, before, after }: SharesProps) {
  const [isWanted, setWanted] = useState([before, after].every(isQuick));
  const trials = useQueries({
    queries: changes.map((_, change) => trialsOf(span.projectId, { ...asked, change }, isWanted)),
  });
  const alone = trials.map(({ data }) => data?.alone.summary);
  const found = before.summary && after.summary && account(before.summary, after.summary, alone);
  const isDone = trials.every(({ data, error }) => data ?? error);
  return (
    <>
      {!found && (
        <Alert color="yellow" role="note" py={6}>
          {whyNoAccount(span, before, after)}
        </Alert>
      )}
      {count > changes.length && (
        <Text size="sm">
          There are {formatCount(count)} separate changes, and at most {changes.length} are tried. So some
          that were made one after another share a row.
        </Text>
      )}
      {!isWanted && (
        <Group gap="sm">
          <Button size="xs" onClick={() => setWanted(true)}>
            Try each change
          </Button>
          <Text size="sm">This takes {countOf(2 * changes.length, "analysis", "analyses")}.</Text>
        </Group>
      )}
      <DataTable
        label="Changes that bear on the figure"
        columns={[
          "Change",
          ...(isWanted && found ? [[`Its effect, ${unitOf(judgedBy(after.summary))}`, "17%"] as const] : []),
          ...(isWanted
            ? ([
                [`Revision ${span.before.revision} with only this`, "21%"],
                [`Revision ${span.after.revision} without this`, "21%"],
              ] as const)
            : []),
        ]}
        alignTop
      >
        {[
          ...changes.map((change, index) => {
            const { data, error = null } = trials[index] ?? {};
            const amount = found?.alone[index];
            return (
              <Table.Tr key={`${change.parts[0]?.kind}/${change.parts[0]?.id}`}>
                <Table.Td>
                  <Parts span={span} change={change} />
                  <Edits revisions={change.revisions} signatures={edits} />
                </Table.Td>
                {isWanted && found && (
                  <Table.Td>
                    {amount ? (
                      <Signed amount={amount} of={found.total} />
                    ) : (data ?? error) ? (
                      "Not counted"
                    ) : (
                      <Computing />
                    )}
                  </Table.Td>
                )}
                {isWanted &&
                  (["alone", "without"] as const).map((trial) => (
                    <Table.Td key={trial}>
                      <Trial
                        run={{ data: data?.[trial], error }}
                        side={trial === "alone" ? span.before : span.after}
                      />
                    </Table.Td>
                  ))}
              </Table.Tr>
            );
          }),
          found && isWanted && isDone && <Sums key="sums" found={found} changes={changes.length} />,
        ]}
      </DataTable>
    </>
  );
}

/** Which edits account for the change of one figure and its verdict. */
export function Attribution({ span, subject }: { span: Pair; subject: Subject }) {
  const query = { from: span.before.revision, to: span.after.revision, [subject.kind]: subject.after };
  const listed = useQuery({
    queryKey: ["bearing-changes", span.projectId, query],
    queryFn: () =>
      unwrap(
        api.GET("/api/v1/projects/{project_id}/comparison/changes/", {
          params: { ...inProject(span.projectId), query },
        }),
      ),
    staleTime: Number.POSITIVE_INFINITY,
  });
  const before = useQuery(runAt(span, "before", settingsOf(subject, "before")));
  const after = useQuery(runAt(span, "after", settingsOf(subject, "after")));
  const isEmpty = listed.data?.count === 0;
  return (
    <Section
      title={`Which edits account for it: ${subject.name}`}
      description={
        isEmpty
          ? "No edit bears on this figure or its verdict."
          : `Each change is made alone in revision ${span.before.revision}, which is then analysed again. Its effect is what that does to the figure. Edits interact, so the effects need not add up to the whole change: what is left has its own row.`
      }
    >
      {!isEmpty && (
        <Loaded query={listed}>
          {(found) => (
            <Loaded query={before}>
              {(was) => (
                <Loaded query={after}>
                  {(is) => <Shares span={span} asked={query} listed={found} before={was} after={is} />}
                </Loaded>
              )}
            </Loaded>
          )}
        </Loaded>
      )}
    </Section>
  );
}
