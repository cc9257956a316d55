import { Tabs, Text } from "@mantine/core";
import { type KeyboardEvent, memo, type ReactNode, useMemo } from "react";
import { GAP_CODES, gapOf } from "../../../shared/model/gaps";
import { below } from "../../../shared/model/graph";
import { formatCount } from "../../../shared/numbers/format";
import { useProject, useTree } from "../../../shared/project/useProject";
import type { Run } from "../../../shared/runs/useRun";
import { Inspector } from "../inspector/Inspector";
import { useSlots } from "../session/editorSlots";
import type { EditorState } from "../session/session";
import { useEditor, useSession } from "../session/useEditor";
import classes from "./Panel.module.css";
import { Problems } from "./Problems";
import { TopEventFigures } from "./TopEventFigures";

const counted = (title: string, count = 0) => (count ? `${title} (${formatCount(count)})` : title);

/** `children` are the problems, while their tab is open. */
const Details = memo(function Details({ problems, children }: { problems: number; children: ReactNode }) {
  const session = useSession();
  const { Comments, useOpenThreadCounts } = useSlots();
  const tab = useEditor((state) => state.tab);
  const id = useEditor((state) => state.diagram.boxes.get(state.selection.at(-1) ?? "")?.place.event.id);
  const threads = useOpenThreadCounts().get(id ?? "");
  return (
    <Tabs
      className={classes.tabs}
      value={tab}
      keepMounted={false}
      onChange={(chosen) => session.set({ tab: chosen as EditorState["tab"] })}
      styles={{ tab: { padding: "8px 6px", fontSize: 13 } }}
    >
      <Tabs.List grow style={{ flexWrap: "nowrap" }}>
        <Tabs.Tab value="event">Event</Tabs.Tab>
        <Tabs.Tab value="comments">{counted("Comments", threads)}</Tabs.Tab>
        <Tabs.Tab value="problems">{counted("Problems", problems)}</Tabs.Tab>
      </Tabs.List>
      <Tabs.Panel value="event" className={classes.content} data-inspector>
        <Inspector />
      </Tabs.Panel>
      <Tabs.Panel value="comments" className={classes.content}>
        {id ? (
          <Comments key={id} eventId={id} />
        ) : (
          <Text size="sm">Select an event to see its comments.</Text>
        )}
      </Tabs.Panel>
      <Tabs.Panel value="problems" className={classes.content}>
        {children}
      </Tabs.Panel>
    </Tabs>
  );
});

export function SidePanel({ run }: { run: Run }) {
  const session = useSession();
  const { top } = useTree();
  const events = useProject((state) => state.model.events);
  const tab = useEditor((state) => state.tab);
  const unfinished = useMemo(() => [...below(events, [top]).values()].filter(gapOf), [events, top]);
  const warnings =
    run.result?.warnings.filter(({ code, reservation }) => !reservation && !GAP_CODES.includes(code)) ?? [];

  function backToDiagram(event: KeyboardEvent) {
    if (event.key === "Escape" && event.currentTarget.contains(event.target as Node))
      session.camera?.takeKeys();
  }

  return (
    <aside className={classes.panel} aria-label="Figures and details" onKeyDown={backToDiagram}>
      <TopEventFigures run={run} gaps={unfinished.length} warnings={warnings} />
      <Details problems={unfinished.length + run.reservations.length + warnings.length}>
        {tab === "problems" && <Problems run={run} unfinished={unfinished} warnings={warnings} />}
      </Details>
    </aside>
  );
}
