import { Tabs, Text } from "@mantine/core";
import { type KeyboardEvent, useMemo } from "react";
import CommentThreads from "../../comments/CommentThreads";
import { useOpenThreadCounts } from "../../comments/useThreads";
import { formatCount } from "../../numbers/format";
import { useProject, useTree } from "../../project/context";
import type { Run } from "../../runs/run";
import { useCursor, useEditor, useSession } from "../context";
import { below } from "../diagram/graph";
import { GAP_CODES, gapOf } from "../edits/gaps";
import { Inspector } from "../inspector/Inspector";
import type { EditorState } from "../session";
import { Figures } from "./Figures";
import classes from "./Panel.module.css";
import { Problems } from "./Problems";

const counted = (title: string, count = 0) => (count ? `${title} (${formatCount(count)})` : title);

export function SidePanel({ run }: { run: Run }) {
  const session = useSession();
  const { top } = useTree();
  const events = useProject((state) => state.model.events);
  const tab = useEditor((state) => state.tab);
  const id = useCursor()?.event.id;
  const threads = useOpenThreadCounts().get(id ?? "");
  const unfinished = useMemo(() => [...below(events, [top]).values()].filter(gapOf), [events, top]);
  const warnings = run.result?.warnings.filter(({ code }) => !GAP_CODES.includes(code)) ?? [];

  function backToDiagram(event: KeyboardEvent) {
    if (event.key === "Escape" && event.currentTarget.contains(event.target as Node))
      session.camera?.takeKeys();
  }

  return (
    <aside className={classes.panel} aria-label="Figures and details" onKeyDown={backToDiagram}>
      <Figures run={run} gaps={unfinished.length} warnings={warnings} />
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
          <Tabs.Tab value="problems">{counted("Problems", unfinished.length + warnings.length)}</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="event" className={classes.content} data-inspector>
          <Inspector />
        </Tabs.Panel>
        <Tabs.Panel value="comments" className={classes.content}>
          {id ? (
            <CommentThreads key={id} eventId={id} />
          ) : (
            <Text size="sm">Select an event to see its comments.</Text>
          )}
        </Tabs.Panel>
        <Tabs.Panel value="problems" className={classes.content}>
          <Problems unfinished={unfinished} warnings={warnings} />
        </Tabs.Panel>
      </Tabs>
    </aside>
  );
}
