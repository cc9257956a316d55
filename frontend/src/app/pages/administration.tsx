import { SignInRules } from "../../features/account/SignInRules";
import { Users } from "../../features/account/Users";
import { AdministrationPage } from "../../features/administration/AdministrationPage";
import type { Topic } from "../../shared/ui/TopicTabs";

const TOPICS: readonly Topic[] = [
  // The first is the one that opens.
  { topic: "accounts", label: "Accounts", Content: Users },
  { topic: "sign-in", label: "Sign-in", Content: SignInRules },
];

export default function Administration() {
  return <AdministrationPage topics={TOPICS} />;
}
