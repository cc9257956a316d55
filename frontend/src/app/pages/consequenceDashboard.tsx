import { Group, Title } from "@mantine/core";
import { Dashboard, type ViewEntry } from "../../features/dashboard/Dashboard";
import { AdviceCard } from "../../features/measures/AdviceCard";
import { StandingAbove } from "../../features/reviews/Standing";
import { SequencesView } from "../../features/risk/SequencesView";
import { partName } from "../../shared/model/partNames";
import { useProject } from "../../shared/project/useProject";
import { SequencesReportButton } from "../../shared/report/SequencesReportButton";
import { SettingsMenu } from "../../shared/runs/SettingsMenu";
import { useSubject } from "../../shared/runs/subject";

export const SEQUENCES_VIEW: ViewEntry = {
  id: "sequences",
  name: "Sequences",
  View: SequencesView,
  logical: true,
  ofConsequence: true,
  suits: (result) => result.consequence !== undefined,
  needs: ["sequences", "barriers"],
};

export default function ConsequenceDashboard() {
  const subject = useSubject();
  const name = useProject((state) => partName(state.model, "consequence", subject.top));
  const heading = (
    <Group justify="space-between" gap="xs">
      <Title order={1} className="ht-user-text">
        {name}
      </Title>
      <Group gap="xs">
        <SettingsMenu />
        <SequencesReportButton subject={subject} />
      </Group>
    </Group>
  );
  return (
    <>
      <StandingAbove />
      <Dashboard subject={subject} heading={heading} advice={<AdviceCard />} views={[SEQUENCES_VIEW]} />
    </>
  );
}
