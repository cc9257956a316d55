import { Text } from "@mantine/core";
import { DECLARED, namesOf } from "../../shared/api/declared";
import type { Tree } from "../../shared/api/types";
import { submitEdit } from "../../shared/editing/submitEdit";
import type { Fields } from "../../shared/model/operations";
import { SEVERITIES } from "../../shared/model/severities";
import { useProject, useProjectStore } from "../../shared/project/useProject";
import { baseSettings, useChoices } from "../../shared/runs/analysisChoices";
import { FIGURES, type JudgedBy } from "../../shared/runs/judged";
import { useRun } from "../../shared/runs/useRun";
import { Choice } from "../../shared/ui/Choice";
import { NumberField } from "../../shared/ui/NumberField";
import { judgeBy } from "./treeEdits";

const OPTIONS = { "": "What suits its leaves", ...namesOf(FIGURES) };

const TARGETS: Record<JudgedBy, string> = {
  probability: "The limit: the highest allowed annual probability.",
  frequency: "The limit: the most occurrences allowed in a year. 1e-7 /h is converted.",
  unavailability: "The limit: the highest allowed mean unavailability (PFDavg). It has no unit.",
};

/** Which figure a tree is judged by, and against what. */
export function JudgementFields({ tree }: { tree: Tree }) {
  const store = useProjectStore();
  const readOnly = useProject((state) => !state.canEdit);
  const [choices] = useChoices(tree.top);
  const { result, stale } = useRun({ ...baseSettings(tree.id, undefined, choices), importance: true });
  const by = tree.judged_by ?? result?.judged_by ?? "probability";
  const update = (set: Fields<Tree>) => store.submit([{ op: "update", tree: tree.id, set }]);
  return (
    <>
      <Choice
        label="Judged by"
        name="judged_by"
        options={OPTIONS}
        value={tree.judged_by ?? ""}
        readOnly={readOnly}
        onChoose={(chosen) => submitEdit(store, judgeBy(tree, chosen || null))}
      />
      <Text
        size="xs"
        role="status"
        className={stale ? "ht-user-text ht-stale" : "ht-user-text"}
        style={{ alignSelf: "end" }}
      >
        <b>{result?.judged_because}</b> {(result || tree.judged_by) && FIGURES[by].explanation}
      </Text>
      <NumberField
        label="Target"
        name="target"
        description={TARGETS[by]}
        unit={DECLARED.figure_units[by]}
        placeholder="None"
        optional
        min={0}
        max={by === "frequency" ? undefined : 1}
        value={tree.target}
        readOnly={readOnly}
        // Only a frequency can exceed 1, so such a target must not be left to the choice of the leaves.
        onCommit={(target) => update(target !== null && target > 1 ? { target, judged_by: by } : { target })}
      />
      {by === "unavailability" ? (
        <Text size="xs" c="dimmed" style={{ alignSelf: "end" }}>
          A mean unavailability has no frequency class, so no severity limits it.
        </Text>
      ) : (
        <Choice
          label="Severity"
          name="severity"
          description="The tree must lie in a frequency class that tolerates it."
          options={SEVERITIES}
          value={tree.severity ?? ""}
          readOnly={readOnly}
          onChoose={(severity) => update({ severity: severity || null })}
        />
      )}
    </>
  );
}
