import { Button, Checkbox, CloseButton, Group, Switch, Text } from "@mantine/core";
import type { Branch, ModelEvent } from "../../../shared/api/types";
import { EventPicker } from "../../../shared/editing/EventPicker";
import { QuantityField } from "../../../shared/editing/QuantityField";
import { forksOf } from "../../../shared/model/forks";
import { partName } from "../../../shared/model/partNames";
import { Probability } from "../../../shared/numbers/Probability";
import { useProject } from "../../../shared/project/useProject";
import { branchFigures } from "../../../shared/results/branchFigures";
import { Facts } from "../../../shared/results/Facts";
import { Frequency } from "../../../shared/results/Frequency";
import { isEstimatedAfter } from "../../../shared/runs/sequenceRuns";
import { TextField } from "../../../shared/ui/TextField";
import { addBranch, deleteBranch, skipBarrier } from "../edits/branchEdits";
import { useCopiedFork } from "../session/useCopiedFork";
import { useEdit } from "../session/useEdit";
import type { Session } from "../session/useEventTree";
import { FaultTreeLink, isNoHouse } from "./NumberOrTree";
import { useFields } from "./useFields";

const isHouse = (event: ModelEvent) => !isNoHouse(event);

/** The branches up to this one, and how often they are taken. */
export function PathFacts({ branch, session }: { branch: Branch; session: Session }) {
  const { model, run, initiator } = session;
  const figures = branchFigures(session);
  const path = forksOf(model)
    .pathTo(branch)
    .filter((each) => each.barrier || each.label);
  const estimate = isEstimatedAfter(run.result, initiator?.id);
  return (
    <>
      <Text size="xs" c="dimmed" className="ht-user-text">
        {path.map(({ id }) => partName(model, "branch", id)).join(" → ")}
      </Text>
      <Facts
        facts={[
          [
            "This path",
            <Frequency key="" value={figures.frequency(branch.id)} run={run} after={initiator?.id} />,
          ],
          session.selection?.kind === "branch" && [
            "Given the path before",
            <Probability key="" value={figures.probability(branch)} stale={run.stale} estimate={estimate} />,
          ],
        ]}
      />
    </>
  );
}

export function BranchFields({ branch, session }: { branch: Branch; session: Session }) {
  const { model, tree } = session;
  const { about, text, set, commit, readOnly } = useFields("branch", branch);
  const edit = useEdit(tree.id);
  const [, copy] = useCopiedFork();
  const width = forksOf(model).after(tree.id, branch.after).length;
  const blank = { works: "What the failing branch leaves", fails: "The barrier's", "": "None" }[
    branch.state ?? ""
  ];
  return (
    <>
      <PathFacts branch={branch} session={session} />
      <TextField {...text("label")} />
      <QuantityField
        {...about("probability")}
        label={branch.barrier ? "Its own probability" : "Factor"}
        description={
          branch.state === "fails" && model.barriers.get(branch.barrier)?.event
            ? "It takes the place of the barrier's fault tree here."
            : undefined
        }
        placeholder={branch.event ? "None" : blank}
        optional
        max={branch.barrier ? 1 : undefined}
        value={branch.probability}
        onCommit={(probability) => commit({ probability })}
      />
      {model.events.size > 0 && (
        <EventPicker
          {...about("event")}
          label="Its own condition"
          description="With a probability too, the two multiply."
          value={branch.event || null}
          onPick={(event) => set({ event })}
          clearable
          clearButtonProps={{ "aria-label": "Remove the condition", "aria-hidden": false, tabIndex: 0 }}
          onClear={() => set({ event: null, negated: null })}
        />
      )}
      {branch.event && (
        <>
          <Checkbox
            size="xs"
            label="Taken when it does not occur"
            disabled={readOnly}
            checked={branch.negated}
            onChange={({ target }) => set({ negated: target.checked })}
          />
          <FaultTreeLink event={branch.event} />
        </>
      )}
      <Houses branch={branch} />
      {!readOnly && (
        <Group gap={6}>
          <Button
            size="compact-xs"
            variant="default"
            title={`Takes this fork out, and goes on as ${branch.state === "works" ? "the failing" : "this"} branch does`}
            onClick={() => edit((site) => skipBarrier(site, branch))}
          >
            {branch.barrier ? "Skip the barrier here" : "Take this step out"}
          </Button>
          {branch.barrier && (
            <Button
              size="compact-xs"
              variant="default"
              onClick={() => edit((site) => addBranch(site, branch))}
            >
              Add a branch
            </Button>
          )}
          <Button size="compact-xs" variant="default" onClick={() => copy(branch.id)}>
            Copy the fork
          </Button>
          {(width > 2 || tree.partial) && (
            <Button
              size="compact-xs"
              variant="light"
              color="red"
              onClick={() => edit((site) => deleteBranch(site, branch))}
            >
              Delete the branch
            </Button>
          )}
        </Group>
      )}
    </>
  );
}

function Houses({ branch }: { branch: Branch }) {
  const model = useProject((state) => state.model);
  const { set, readOnly } = useFields("branch", branch);
  const switched = Object.entries(branch.houses);
  const put = (id: string, state: boolean) => set({ houses: { ...branch.houses, [id]: state } });
  return (
    <>
      {!readOnly && model.events.toArray().some(isHouse) && (
        <EventPicker
          key={switched.length}
          name="houses"
          size="xs"
          label="Switch a house event for what follows"
          value={null}
          offers={isHouse}
          onPick={(id) => put(id, true)}
        />
      )}
      {switched.map(([id, state]) => (
        <Group key={id} gap={4} justify="space-between" wrap="nowrap">
          <Switch
            size="xs"
            className="ht-user-text"
            label={partName(model, "event", id)}
            disabled={readOnly}
            checked={state}
            onChange={({ target }) => put(id, target.checked)}
          />
          {!readOnly && (
            <CloseButton
              size="sm"
              aria-label={`Leave ${id} as it is`}
              onClick={() => set({ houses: Object.fromEntries(switched.filter(([each]) => each !== id)) })}
            />
          )}
        </Group>
      ))}
    </>
  );
}
