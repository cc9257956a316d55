import { SignInRules } from "../../features/account/SignInRules";
import { Users } from "../../features/account/Users";
import { AdministrationPage } from "../../features/administration/AdministrationPage";
import { AuditLog } from "../../features/administration/AuditLog";
import { DeletedProjects } from "../../features/administration/DeletedProjects";
import { LeaverButton } from "../../features/administration/LeaverButton";
import { Outbox } from "../../features/administration/Outbox";
import { Operation } from "../../features/operation/Operation";
import type { Topic } from "../../shared/ui/TopicTabs";

const TOPICS: readonly Topic[] = [
  // The first is the one that opens.
  { topic: "accounts", label: "Accounts", Content: () => <Users Actions={LeaverButton} /> },
  { topic: "sign-in", label: "Sign-in", Content: SignInRules },
  { topic: "runs", label: "Runs and storage", Content: Operation },
  { topic: "audit", label: "Audit log", Content: AuditLog },
  { topic: "deleted", label: "Deleted projects", Content: DeletedProjects },
  { topic: "mail", label: "Mail", Content: Outbox },
];

export default function Administration() {
  return <AdministrationPage topics={TOPICS} />;
}
