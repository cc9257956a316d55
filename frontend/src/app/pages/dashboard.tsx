import type { ViewEntry } from "../../features/dashboard/Dashboard";
import { TreeDashboardPage } from "../../features/dashboard/TreeDashboardPage";
import { LimitStatesView } from "../../features/limit-states/LimitStatesView";
import { AdviceCard } from "../../features/measures/AdviceCard";
import { StandingAbove } from "../../features/reviews/Standing";
import { hasLimitStates } from "../../shared/results/suitedAnalyses";

export const VIEWS: readonly ViewEntry[] = [
  { id: "limit-states", name: "Limit states", View: LimitStatesView, suits: hasLimitStates },
];

export default function Dashboard() {
  return (
    <>
      <StandingAbove />
      <TreeDashboardPage advice={<AdviceCard />} views={VIEWS} />
    </>
  );
}
