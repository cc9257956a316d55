import { EntriesPage } from "../../features/libraries/EntriesPage";
import { OverviewPage } from "../../features/overview/OverviewPage";
import { Standing } from "../../features/reviews/Standing";
import { ConsequencesSection } from "../../features/risk/ConsequencesSection";
import { NewTreeButton } from "../../features/trees/treeDialogs";
import { useProject } from "../../shared/project/useProject";

export default function Overview() {
  if (useProject((state) => state.isLibrary)) return <EntriesPage />;
  return (
    <OverviewPage NewTreeButton={NewTreeButton} Consequences={ConsequencesSection} standing={<Standing />} />
  );
}
