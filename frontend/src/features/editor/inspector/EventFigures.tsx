import { Anchor, Text } from "@mantine/core";
import { Link } from "react-router";
import type { ModelEvent, Result } from "../../../shared/api/types";
import { Probability } from "../../../shared/numbers/Probability";
import { dashboardPath } from "../../../shared/project/paths";
import { useProject } from "../../../shared/project/useProject";
import { eventFigure, figuresOf, formatShare, riskShare } from "../../../shared/results/eventFigures";
import { isOverTime } from "../../../shared/runs/judged";
import { useEditor, useScene, useSession } from "../session/useEditor";
import { explainGate } from "./explainGate";

function Explanation({ event, result }: { event: ModelEvent; result: Result }) {
  const model = useProject((state) => state.model);
  const projectId = useProject((state) => state.id);
  const { treeId } = useSession();
  const { stale } = useScene();
  const top = event.id === model.trees.get(treeId)?.top ? undefined : event.id;
  return (
    <section aria-label="Explanation" className={stale ? "ht-user-text ht-stale" : "ht-user-text"}>
      {explainGate(model, result, event).map((paragraph) => (
        <Text key={paragraph} size="xs" mb={4}>
          {paragraph}
        </Text>
      ))}
      {result.method === "exact" && !isOverTime(result) && (
        <Anchor component={Link} to={dashboardPath(projectId, treeId, top, "gates")} size="xs">
          Its structure function, on the dashboard
        </Anchor>
      )}
    </section>
  );
}

export function EventFigures({ event }: { event: ModelEvent }) {
  const session = useSession();
  const { result, stale } = useScene();
  const explained = useEditor((state) => state.explained === event.id);
  const figures = figuresOf(result, event.id);
  if (!result || !figures) return null;
  const { value, estimate, name } = eventFigure(result, event.id);
  if (value === null) return null;
  const share = event.id === result.top ? undefined : riskShare(result, figures);
  return (
    <>
      <Text size="xs" c="dimmed">
        {isOverTime(result) ? name : "Probability"}{" "}
        <Text span inherit fw={600} c="var(--mantine-color-text)">
          <Probability value={value} digits={estimate ? 3 : 4} stale={stale} estimate={estimate} />
        </Text>
        {typeof share === "number" && (
          <span className={stale ? "ht-stale" : undefined}>
            , contribution {formatShare(result, share)}
            {!event.gate && figures.kind === "gate" && " with its common causes"}
            {figures.rank && <>, rank&nbsp;{figures.rank}</>}
          </span>
        )}{" "}
        {event.gate && (
          <Anchor
            component="button"
            inherit
            underline="always"
            aria-expanded={explained}
            onClick={() => session.set({ explained: explained ? null : event.id })}
          >
            Why this figure?
          </Anchor>
        )}
      </Text>
      {explained && <Explanation event={event} result={result} />}
    </>
  );
}
