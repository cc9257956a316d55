import { ReliabilityView } from "../../limit-states/ReliabilityView";
import { MainSection } from "./MainSection";

export function LimitStatesView() {
  return (
    <MainSection
      title="Limit states"
      description="Each limit state below the top event, sampled together on the same draws."
    >
      {(result) => <ReliabilityView result={result} />}
    </MainSection>
  );
}
