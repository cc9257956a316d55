import { Users } from "../../features/account/Users";
import { AdministrationPage } from "../../features/administration/AdministrationPage";
import type { Topic } from "../../shared/ui/TopicTabs";

const TOPICS: readonly Topic[] = [
  // The first is the one that opens.
  { topic: "accounts", label: "Accounts", Content: Users },
];

export default function Administration() {
  return <AdministrationPage topics={TOPICS} />;
}
