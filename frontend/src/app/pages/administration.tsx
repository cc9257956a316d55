import { SignInRules } from "../../features/account/SignInRules";
import { Users } from "../../features/account/Users";
import { AdministrationPage } from "../../features/administration/AdministrationPage";
import { Operation } from "../../features/operation/Operation";
import type { Topic } from "../../shared/ui/TopicTabs";

const TOPICS: readonly Topic[] = [
  // The first is the one that opens.
  { topic: "accounts", label: "Accounts", Content: Users },
  { topic: "sign-in", label: "Sign-in", Content: SignInRules },
  { topic: "runs", label: "Runs and storage", Content: Operation },
];

export default function Administration() {
  return <AdministrationPage topics={TOPICS} />;
}
