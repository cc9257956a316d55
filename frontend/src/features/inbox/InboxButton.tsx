import { ActionIcon, Indicator, Tooltip } from "@mantine/core";
import { Inbox } from "lucide-react";
import { Link } from "react-router";
import { useInboxCount } from "./useInboxCount";

/** For the header. It appears with a user's first notice, so someone who works alone never sees it. */
export function InboxButton() {
  const count = useInboxCount();
  if (!count?.total) return null;
  const label = count.unread ? `Inbox, ${count.unread} unread` : "Inbox";
  return (
    <Indicator
      label={<span aria-hidden>{count.unread > 99 ? "99+" : count.unread}</span>}
      disabled={!count.unread}
      size={16}
      offset={3}
      zIndex={1}
      flex="none"
      styles={{ root: { display: "flex" }, indicator: { pointerEvents: "none" } }}
    >
      <Tooltip label={label}>
        <ActionIcon
          component={Link}
          to="/inbox"
          variant="subtle"
          color="gray"
          aria-label={label}
          className="ht-icon-button"
        >
          <Inbox size={16} aria-hidden />
        </ActionIcon>
      </Tooltip>
    </Indicator>
  );
}
