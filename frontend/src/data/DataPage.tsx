import { Tabs } from "@mantine/core";
import { useNavigate, useParams } from "react-router";
import { NotFound } from "../app/Mishap";
import { useProject } from "../project/context";
import { projectPath } from "../project/paths";
import { Page } from "../ui/Page";
import { Classes } from "./Classes";
import { General } from "./General";
import { Groups } from "./Groups";
import { Parameters } from "./Parameters";
import { Trees } from "./Trees";

const TOPICS = [
  { topic: "project", label: "Project", Content: General },
  { topic: "trees", label: "Trees", Content: Trees },
  { topic: "parameters", label: "Parameters", Content: Parameters },
  { topic: "groups", label: "Common-cause groups", Content: Groups },
  { topic: "classes", label: "Frequency classes", Content: Classes },
];

export default function DataPage() {
  const { topic = "project" } = useParams();
  const home = projectPath(useProject((state) => state.id));
  const navigate = useNavigate();
  if (!TOPICS.some((each) => each.topic === topic)) return <NotFound back={home} />;
  return (
    <Page title="Data">
      <Tabs value={topic} onChange={(next) => navigate(`${home}/data/${next}`)} keepMounted={false} mt={-12}>
        <Tabs.List mb="md">
          {TOPICS.map((each) => (
            <Tabs.Tab key={each.topic} value={each.topic}>
              {each.label}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        {TOPICS.map(({ topic: value, Content }) => (
          <Tabs.Panel key={value} value={value}>
            <Content />
          </Tabs.Panel>
        ))}
      </Tabs>
    </Page>
  );
}
