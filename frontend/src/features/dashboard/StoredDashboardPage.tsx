import { Alert, Anchor, Group, Stack, Text, Title } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { History } from "lucide-react";
import { type ComponentType, useMemo } from "react";
import { Link, useParams, useSearchParams } from "react-router";
import { api, asApiError, unwrap } from "../../shared/api/client";
import type { Result, Schemas } from "../../shared/api/types";
import { partName, treeName } from "../../shared/model/partNames";
import { indexModel, type ProjectModel } from "../../shared/model/projectModel";
import { frozenStore } from "../../shared/project/frozenStore";
import { dashboardPath, projectPath, revisionPath, treeOf } from "../../shared/project/paths";
import { remoteOf } from "../../shared/project/remote";
import { ProjectContext, useProject, useProjectStore } from "../../shared/project/useProject";
import { StoredReportButton } from "../../shared/report/StoredReportButton";
import { Facts } from "../../shared/results/Facts";
import { useChoices } from "../../shared/runs/analysisChoices";
import { describeSettings } from "../../shared/runs/describeSettings";
import { consequenceTopic, isFinished, type Subject, type Topic, treeTopic } from "../../shared/runs/subject";
import { type Run, storedRun } from "../../shared/runs/useRun";
import { Card } from "../../shared/ui/Card";
import { Loaded } from "../../shared/ui/Loading";
import { NotFound } from "../../shared/ui/NotFound";
import { When } from "../../shared/ui/When";
import { Dashboard, type ViewEntry } from "./Dashboard";

type RunDetail = Schemas["RunDetail"];

interface Slots {
  views: readonly ViewEntry[];
  /** Shows a run of all sequences, which has no top. */
  Sequences: ComponentType<{ run: Run; fixed: boolean }>;
}

/** A run from the store, with the model as it was then. Nothing is computed anew. */
export function StoredDashboardPage(slots: Slots) {
  const projectId = useProject((state) => state.id);
  const { runId = "" } = useParams();
  const revision = Number(useSearchParams()[0].get("revision") ?? Number.NaN);
  const query = useQuery({
    queryKey: ["stored-run", runId, revision],
    async queryFn() {
      const params = { path: { run_id: runId }, query: Number.isInteger(revision) ? { revision } : {} };
      const run = (await unwrap(api.GET("/api/v1/runs/{run_id}/", { params }))) as RunDetail;
      if (!run.result || run.project !== projectId) return null;
      return {
        run,
        result: run.result,
        model: indexModel((await remoteOf(projectId).load(run.revision)).model),
      };
    },
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 0,
    structuralSharing: false,
  });
  if (query.data === null || (query.error && asApiError(query.error).status === 404)) {
    return (
      <NotFound
        title="This run has no result"
        text="It has not finished, or it was cleared away. A run that is kept stays for good."
        back={`${projectPath(projectId)}/runs`}
      />
    );
  }
  return <Loaded query={query}>{(found) => found && <Stored {...found} {...slots} />}</Loaded>;
}

function topicOf({ project, settings, top }: RunDetail, model: ProjectModel): Topic {
  const consequence = model.consequences.get(settings.consequence ?? "");
  if (consequence) return consequenceTopic(project, model, consequence);
  const tree = model.trees.get(settings.tree ?? "") ?? treeOf(model, top);
  if (tree) return treeTopic(project, tree, top);
  return { top, noun: "event", naming: settings, paths: { model: projectPath(project) } };
}

interface StoredProps extends Slots {
  run: RunDetail;
  result: Result;
  model: ProjectModel;
}

function Stored({ run, result, model, views, Sequences }: StoredProps) {
  const live = useProjectStore();
  const current = useProject((state) => state.revision);
  const store = useMemo(() => frozenStore(live, model, run.revision), [live, model, run.revision]);
  const topic = topicOf(run, model);
  const { tree, top, noun } = topic;
  const isStillThere = useProject((state) => state.model.trees.has(tree?.id ?? ""));
  const [choices] = useChoices(top);
  const subject: Subject = {
    ...topic,
    projectId: run.project,
    settings: run.settings,
    choices: { ...choices, applied: [...(run.settings.apply ?? [])] },
    choose: () => {},
    main: storedRun({ ...run, result }),
    cheap: true,
    finished: isFinished(result),
    stored: true,
  };
  const heading = (
    <>
      <Group justify="space-between" gap="xs">
        <Title order={1} className="ht-user-text">
          {tree && noun === "tree" ? treeName(model, tree) : partName(model, noun, top) || "Sequences"}
        </Title>
        <StoredReportButton run={run} />
      </Group>
      <Alert
        role="note"
        aria-label="Stored run"
        color={run.revision < current || run.summary?.outdated ? "orange" : "gray"}
        icon={<History size={16} aria-hidden />}
        py={6}
        px="sm"
      >
        <Text size="sm">
          This is a stored run on revision {run.revision}.{" "}
          {run.revision < current && `The project has changed since, and is at revision ${current}. `}
          {run.summary?.outdated && "It was judged by a rule that has since been corrected. "}
          {run.revision < current && (
            <Anchor
              component={Link}
              to={revisionPath(run.project, run.revision)}
              inherit
              c="inherit"
              underline="always"
              mr="sm"
            >
              Open revision {run.revision}
            </Anchor>
          )}
          {tree && isStillThere && (
            <Anchor
              component={Link}
              to={dashboardPath(run.project, tree.id, topic.naming.top ?? undefined)}
              inherit
              c="inherit"
              underline="always"
            >
              See the current figures
            </Anchor>
          )}
        </Text>
      </Alert>
    </>
  );
  return (
    <ProjectContext value={store}>
      {top ? (
        <Dashboard subject={subject} heading={heading} advice={<RunCard run={run} />} views={views} />
      ) : (
        <Stack gap="sm" px="lg" pt="sm" pb={48} mx="auto" maw={1600}>
          {heading}
          <Sequences run={subject.main} fixed />
        </Stack>
      )}
    </ProjectContext>
  );
}

function RunCard({ run }: { run: RunDetail }) {
  return (
    <Card title="This run">
      <Facts
        facts={[
          ["Analyses", describeSettings(run.settings)],
          ["Started", <When key="when" time={run.created} />],
          ["By", run.author.name],
          ["Version", run.version],
          ["Kept", run.kept ? "Yes" : "No, it will be cleared away"],
        ]}
      />
    </Card>
  );
}
