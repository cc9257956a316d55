import { useParams } from "react-router";
import { projectPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { NotFound } from "../../shared/ui/NotFound";
import { Page } from "../../shared/ui/Page";
import { type Topic, TopicTabs } from "../../shared/ui/TopicTabs";

export function DataPage({ topics }: { topics: readonly Topic[] }) {
  const { topic = "project" } = useParams();
  const home = projectPath(useProject((state) => state.id));
  if (!topics.some((each) => each.topic === topic)) return <NotFound back={home} />;
  return (
    <Page title="Data">
      <TopicTabs topics={topics} open={topic} base={`${home}/data`} />
    </Page>
  );
}
