import { CommonCauseGroups } from "../../features/data/CommonCauseGroups";
import { DataPage } from "../../features/data/DataPage";
import { FrequencyClasses } from "../../features/data/FrequencyClasses";
import { Parameters } from "../../features/data/Parameters";
import { ProjectSettings } from "../../features/data/ProjectSettings";
import { Trees } from "../../features/trees/Trees";
import type { Topic } from "../../shared/ui/TopicTabs";

const TOPICS: readonly Topic[] = [
  { topic: "project", label: "Project", Content: ProjectSettings },
  { topic: "trees", label: "Trees", Content: Trees },
  { topic: "parameters", label: "Parameters", Content: Parameters },
  { topic: "groups", label: "Common-cause groups", Content: CommonCauseGroups },
  { topic: "classes", label: "Frequency classes", Content: FrequencyClasses },
];

export default function Data() {
  return <DataPage topics={TOPICS} />;
}
