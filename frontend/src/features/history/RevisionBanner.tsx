import { Anchor, Group } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { Link, useLocation } from "react-router";
import { api, unwrap } from "../../shared/api/client";
import { countOf } from "../../shared/numbers/format";
import { atRevision, comparisonPath } from "../../shared/project/paths";
import { inProject } from "../../shared/project/remote";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject } from "../../shared/project/useProject";
import { When } from "../../shared/ui/When";
import classes from "./RevisionBanner.module.css";

/** Stands over every page of an old revision. It reads the live project. */
export function RevisionBanner({ revision }: { revision: number }) {
  const id = useProject((state) => state.id);
  const latest = useProject((state) => state.revision);
  const { pathname, search } = useLocation();
  const entry = useQuery({
    queryKey: [...liveKey(id, "versions"), "entry", revision],
    queryFn: () =>
      unwrap(
        api.GET("/api/v1/projects/{project_id}/history/", {
          params: { ...inProject(id), query: { before: revision + 1, limit: 1 } },
        }),
      ),
  }).data?.entries[0];
  const link = (to: string, text: string) => (
    <Anchor component={Link} to={to} inherit c="inherit" underline="always" textWrap="nowrap">
      {text}
    </Anchor>
  );
  return (
    <Group role="note" aria-label="Old revision" className={classes.banner} gap="2px 16px">
      <span className={`${classes.words} ht-user-text`}>
        <strong>
          {revision < latest ? "Old revision" : "Revision"} {revision}
          {entry?.versions.map((name) => `, “${name}”`)}: read-only.
        </strong>{" "}
        {entry && (
          <>
            As of <When time={entry.time} />.{" "}
          </>
        )}
        {revision < latest
          ? `The project has had ${countOf(latest - revision, "edit")} since.`
          : "It is the latest, but these pages will not follow edits."}
      </span>
      {revision < latest && link(comparisonPath(id, revision, latest), "What changed since")}
      {link(atRevision(pathname + search), "Go to the current model")}
    </Group>
  );
}
