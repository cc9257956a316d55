import { useWindowEvent } from "@mantine/hooks";
import { Outlet, useParams } from "react-router";
import { LibraryNotice } from "../../features/libraries/LibraryNotice";
import { SAFETY_FUNCTION_TEMPLATE } from "../../features/safety-functions/safetyFunctionTemplate";
import { TreeTemplatesContext } from "../../features/trees/treeTemplates";
import { asApiError } from "../../shared/api/client";
import { countOf } from "../../shared/numbers/format";
import { useOpenProject } from "../../shared/project/useOpenProject";
import { ProjectContext, useProject } from "../../shared/project/useProject";
import { Loaded } from "../../shared/ui/Loading";
import { NotFound } from "../../shared/ui/NotFound";
import { HeaderNamesPage } from "../../shared/ui/Page";
import { ConflictDialog } from "./ConflictDialog";
import { Frame } from "./Frame";
import classes from "./frame.module.css";
import { ProjectHeader } from "./ProjectHeader";

const TREE_TEMPLATES = [SAFETY_FUNCTION_TEMPLATE];

function OfflineBanner() {
  const isOffline = useProject((state) => state.connection === "offline");
  const pending = useProject((state) => state.pending);
  const canEdit = useProject((state) => state.canEdit);
  const atRisk = useProject((state) => state.atRisk);
  useWindowEvent("beforeunload", (event) => {
    if (atRisk) event.preventDefault();
  });
  if (!isOffline) return null;
  return (
    <div role="alert" className={classes.banner}>
      <strong>The connection is lost.</strong> Reconnecting…{" "}
      {!canEdit && "Until then, what you see may be out of date."}
      {canEdit &&
        pending === 0 &&
        "You can go on editing: your edits are kept here and sent when it is back."}
      {canEdit &&
        pending > 0 &&
        `${countOf(pending, "edit is", "edits are")} kept here, to be sent when it is back.`}
      {atRisk && " Keep this page open until then."}
    </div>
  );
}

export function NoAccess() {
  return (
    <Frame>
      <NotFound
        title="This project is not available"
        text="It was deleted, or you are not one of its members."
      />
    </Frame>
  );
}

function OpenProject() {
  if (useProject((state) => state.connection === "closed")) return <NoAccess />;
  return (
    <Frame
      header={<ProjectHeader />}
      bars={
        <>
          <OfflineBanner />
          <LibraryNotice className={classes.banner} />
        </>
      }
    >
      <Outlet />
      <ConflictDialog />
    </Frame>
  );
}

export function ProjectLayout() {
  const { projectId = "" } = useParams();
  const query = useOpenProject(projectId);
  if (query.data) {
    return (
      <ProjectContext key={projectId} value={query.data}>
        <HeaderNamesPage value>
          <TreeTemplatesContext value={TREE_TEMPLATES}>
            <OpenProject />
          </TreeTemplatesContext>
        </HeaderNamesPage>
      </ProjectContext>
    );
  }
  if (query.error && asApiError(query.error).status === 404) return <NoAccess />;
  return (
    <Frame>
      <Loaded query={query}>{() => null}</Loaded>
    </Frame>
  );
}
