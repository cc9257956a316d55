import { useParams } from "react-router";
import { useAccount } from "../../shared/api/account";
import { NotFound } from "../../shared/ui/NotFound";
import { Page } from "../../shared/ui/Page";
import { type Topic, TopicTabs } from "../../shared/ui/TopicTabs";

export function AdministrationPage({ topics }: { topics: readonly Topic[] }) {
  const { topic = topics[0]?.topic ?? "" } = useParams();
  if (!useAccount().is_admin) {
    return <NotFound title="This page is for administrators" text="Your account is not one." />;
  }
  if (!topics.some((each) => each.topic === topic)) return <NotFound />;
  return (
    <Page title="Administration">
      <TopicTabs topics={topics} open={topic} base="/administration" />
    </Page>
  );
}
