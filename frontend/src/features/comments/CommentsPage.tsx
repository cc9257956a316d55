import { Anchor, Button, SegmentedControl, Stack } from "@mantine/core";
import { MessagesSquare } from "lucide-react";
import { useState } from "react";
import { Link, useSearchParams } from "react-router";
import { idAndLabel } from "../../shared/editing/EventPicker";
import { capitalized, kindName, partName } from "../../shared/model/partNames";
import { partPath, projectPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { EmptyState } from "../../shared/ui/EmptyState";
import { Loaded, Loading } from "../../shared/ui/Loading";
import { Page } from "../../shared/ui/Page";
import { usePaging } from "../../shared/ui/usePaging";
import { ThreadCard } from "./ThreadCard";
import { type Thread, useThreads } from "./useThreads";

function HeadedThread({ thread }: { thread: Thread }) {
  const { id, model } = useProject((project) => project);
  const { kind, part } = thread;
  const event = kind === "event" && model.events.get(part);
  const heading = (
    <Anchor
      component={Link}
      to={partPath(id, model, kind, part) ?? `${projectPath(id)}/history`}
      size="sm"
      fw={600}
      underline="hover"
      className="ht-user-text"
    >
      {event ? idAndLabel(event) : `${capitalized(kindName(kind))} · ${partName(model, kind, part)}`}
    </Anchor>
  );
  return <ThreadCard thread={thread} heading={heading} />;
}

/** Where a notice or a mail leads. */
function OneThread({ id }: { id: number }) {
  const query = useThreads({ afresh: true });
  const all = (
    <Button component={Link} to={{ search: "" }} variant="default">
      All threads
    </Button>
  );
  return (
    <Page title="Comments" actions={all}>
      <Loaded query={query}>
        {(threads) => {
          const thread = threads.find((each) => each.id === id);
          if (thread) return <HeadedThread thread={thread} />;
          if (query.isFetching) return <Loading />;
          return (
            <EmptyState icon={MessagesSquare} title="This thread is gone">
              Its comments were deleted, or the part that it was on.
            </EmptyState>
          );
        }}
      </Loaded>
    </Page>
  );
}

function ThreadList({ threads, state }: { threads: Thread[]; state: string }) {
  const { shown, controls } = usePaging(threads.toReversed(), 20, (thread) =>
    [thread.part, ...thread.comments.flatMap(({ author, text }) => [author.name, text])].join(" "),
  );
  if (threads.length === 0) {
    return (
      <EmptyState icon={MessagesSquare} title={`No ${state} threads`}>
        To comment on an event, select it in a tree's diagram and open the inspector's Comments tab.
      </EmptyState>
    );
  }
  return (
    <Stack gap="sm">
      {controls}
      {shown.map((thread) => (
        <HeadedThread key={thread.id} thread={thread} />
      ))}
    </Stack>
  );
}

function AllThreads() {
  const threads = useThreads();
  const [state, setState] = useState<"open" | "resolved">("open");
  const sorted = Object.groupBy(threads.data ?? [], (thread) => (thread.resolved ? "resolved" : "open"));
  const choices = [
    { value: "open" as const, label: `Open (${sorted.open?.length ?? 0})` },
    { value: "resolved" as const, label: `Resolved (${sorted.resolved?.length ?? 0})` },
  ];
  return (
    <Page
      title="Comments"
      description="The threads on all parts of this project, the newest first."
      actions={
        <SegmentedControl aria-label="Threads to show" data={choices} value={state} onChange={setState} />
      }
    >
      <Loaded query={threads}>
        {() => <ThreadList key={state} threads={sorted[state] ?? []} state={state} />}
      </Loaded>
    </Page>
  );
}

export default function CommentsPage() {
  const linked = useSearchParams()[0].get("thread");
  return linked ? <OneThread id={Number(linked)} /> : <AllThreads />;
}
