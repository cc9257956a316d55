import { Anchor, Badge, Box, Button, Group, SegmentedControl, Stack, Text } from "@mantine/core";
import { useInfiniteQuery } from "@tanstack/react-query";
import { Check, Inbox } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { api, unwrap } from "../../shared/api/client";
import { INBOX } from "../../shared/api/inbox";
import type { Schemas } from "../../shared/api/types";
import { projectName } from "../../shared/model/partNames";
import { EmptyState } from "../../shared/ui/EmptyState";
import { IconButton } from "../../shared/ui/IconButton";
import { Loaded } from "../../shared/ui/Loading";
import { Page } from "../../shared/ui/Page";
import { PersonAvatar } from "../../shared/ui/PersonAvatar";
import { ShowMore } from "../../shared/ui/ShowMore";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";
import { MailSwitch } from "./MailSwitch";
import { POLL_MS, useInboxCount } from "./useInboxCount";

function useReading() {
  return useAction((body: Schemas["ReadNotices"]) => api.POST("/api/v1/inbox/read/", { body }), {
    refresh: INBOX,
  });
}

function Notice({ notice }: { notice: Schemas["InboxNotice"] }) {
  const reading = useReading();
  const markRead = () => notice.read || reading.mutate({ notice: notice.id });
  return (
    <Group component="article" className="ht-panel" p="sm" gap="sm" wrap="nowrap" align="flex-start">
      <PersonAvatar person={notice.actor} aria-hidden />
      <Box flex={1} miw={0}>
        <Anchor
          component={Link}
          to={notice.path}
          size="sm"
          fw={notice.read ? 400 : 600}
          underline="hover"
          className="ht-user-text"
          onClick={markRead}
          onAuxClick={(event) => event.button === 1 && markRead()}
        >
          {notice.actor.name} {notice.deed}
        </Anchor>
        <Text size="xs" c="dimmed" className="ht-user-text">
          {projectName({ name: notice.project_name })} · <When time={notice.created} />
        </Text>
        {notice.excerpt && (
          <Text size="sm" mt={4} lineClamp={3} className="ht-user-text">
            {notice.excerpt}
          </Text>
        )}
      </Box>
      {!notice.read && (
        <Group gap={4} wrap="nowrap" flex="none">
          <Badge>New</Badge>
          <IconButton icon={Check} label="Mark as read" onClick={markRead} />
        </Group>
      )}
    </Group>
  );
}

export default function InboxPage() {
  const [shown, setShown] = useState<"All" | "Unread">("All");
  const unread = shown === "Unread";
  const count = useInboxCount();
  const reading = useReading();
  const query = useInfiniteQuery({
    queryKey: [...INBOX, shown],
    queryFn: ({ pageParam: before }) =>
      unwrap(api.GET("/api/v1/inbox/", { params: { query: { unread, before } } })),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: (page) => page.next,
    select: ({ pages }) => pages.flatMap((page) => page.notices),
    refetchInterval: POLL_MS,
  });
  const latest = query.data?.[0];
  return (
    <Page
      title="Inbox"
      description="Mentions, replies, requests for review, and decisions."
      actions={
        Boolean(count?.total) && (
          <>
            <SegmentedControl
              aria-label="Notices to show"
              data={["All", "Unread"] as const}
              value={shown}
              onChange={setShown}
            />
            <Button
              variant="default"
              disabled={!latest || !count?.unread}
              onClick={() => reading.mutate({ up_to: latest?.id })}
            >
              Mark all as read
            </Button>
          </>
        )
      }
    >
      <MailSwitch />
      <Loaded query={query}>
        {(notices) => (
          <Stack gap="xs">
            {notices.length === 0 && (
              <EmptyState icon={Inbox} title={unread ? "Nothing unread" : "Nothing yet"}>
                To call a colleague to a comment, type @ and their name in it.
              </EmptyState>
            )}
            {notices.map((notice) => (
              <Notice key={notice.id} notice={notice} />
            ))}
            <ShowMore query={query} />
          </Stack>
        )}
      </Loaded>
    </Page>
  );
}
