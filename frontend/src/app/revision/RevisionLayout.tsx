import { Badge, Box, Text } from "@mantine/core";
import { useDocumentTitle } from "@mantine/hooks";
import { Lock } from "lucide-react";
import { Link, NavLink, Outlet, useParams } from "react-router";
import ExportMenu from "../../features/exchange/ExportMenu";
import { useRevision } from "../../features/history/historyQueries";
import { RevisionBanner } from "../../features/history/RevisionBanner";
import { asApiError } from "../../shared/api/client";
import { projectName } from "../../shared/model/partNames";
import { currentPath, revisionPath } from "../../shared/project/paths";
import { useOpenProject } from "../../shared/project/useOpenProject";
import { ProjectContext, useProject } from "../../shared/project/useProject";
import { Loaded } from "../../shared/ui/Loading";
import { NotFound } from "../../shared/ui/NotFound";
import { HeaderNamesPage } from "../../shared/ui/Page";
import { Frame } from "../frame/Frame";
import classes from "../frame/frame.module.css";
import { NoAccess } from "../frame/ProjectLayout";
import { PROJECT_WORK } from "../frame/projectPages";

const KEPT = ["trees", "event-trees", "events", "limit-states", "data", "risk"];
const PAGES = PROJECT_WORK.flatMap(({ pages }) => pages).filter(({ path }) => KEPT.includes(path));

function RevisionHeader() {
  const { id, model, revision } = useProject((state) => state);
  const [home, name] = [revisionPath(id, revision), projectName(model)];
  useDocumentTitle(`Revision ${revision}, read-only · ${name} · Hazardtree`);
  return (
    <>
      <Text
        component={Link}
        to={home}
        c="inherit"
        fw={600}
        size="sm"
        truncate
        title={name}
        maw={230}
        miw={60}
        flex="0 1000 auto"
      >
        {name}
      </Text>
      <Badge color="orange" flex="none" leftSection={<Lock size={11} aria-hidden />}>
        Revision {revision}
      </Badge>
      <nav aria-label="Revision" className={classes.tabs}>
        <NavLink to={home} end className={classes.tab}>
          Figures
        </NavLink>
        {PAGES.filter(({ isNeeded }) => isNeeded?.(model) ?? true).map(({ path, label }) => (
          <NavLink key={path} to={`${home}/${path}`} className={classes.tab}>
            {label}
          </NavLink>
        ))}
      </nav>
      <Box flex="none">
        <ExportMenu />
      </Box>
    </>
  );
}

function OpenRevision({ revision }: { revision: number }) {
  const query = useRevision(revision);
  if (!query.data) {
    return (
      <Frame>
        <Loaded query={query}>{() => null}</Loaded>
      </Frame>
    );
  }
  const { store } = query.data;
  return (
    <Frame
      header={
        <ProjectContext value={store}>
          <RevisionHeader />
        </ProjectContext>
      }
      bars={<RevisionBanner revision={revision} />}
    >
      <ProjectContext value={store}>
        <Outlet />
      </ProjectContext>
    </Frame>
  );
}

function KnownRevision({ named }: { named: string }) {
  const id = useProject((state) => state.id);
  const latest = useProject((state) => state.revision);
  if (useProject((state) => state.connection === "closed")) return <NoAccess />;
  if (/^[1-9]\d*$/.test(named) && Number(named) <= latest)
    return <OpenRevision key={named} revision={Number(named)} />;
  return (
    <Frame>
      <NotFound
        title="There is no such revision"
        text={`The project has the revisions 1 to ${latest}.`}
        back={currentPath(id)}
      />
    </Frame>
  );
}

/** The pages of the model, on a store that stays at one revision. The live one only tells how far the project has come. */
export default function RevisionLayout() {
  const { projectId = "", revision = "" } = useParams();
  const query = useOpenProject(projectId);
  if (query.error && asApiError(query.error).status === 404) return <NoAccess />;
  if (!query.data) {
    return (
      <Frame>
        <Loaded query={query}>{() => null}</Loaded>
      </Frame>
    );
  }
  return (
    <ProjectContext key={projectId} value={query.data}>
      <HeaderNamesPage value>
        <KnownRevision named={revision} />
      </HeaderNamesPage>
    </ProjectContext>
  );
}
