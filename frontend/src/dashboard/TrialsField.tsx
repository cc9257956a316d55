import { NumberField } from "../numbers/NumberField";
import { MAX_TRIALS } from "../runs/choices";
import { useSubject } from "./subject";

export function TrialsField({ choice }: { choice: "uncertaintyTrials" | "simulationTrials" }) {
  const { choices, choose } = useSubject();
  return (
    <NumberField
      w={140}
      label="Trials"
      integer
      min={1}
      max={MAX_TRIALS}
      value={choices[choice]}
      onCommit={(trials) => choose({ [choice]: trials })}
    />
  );
}
