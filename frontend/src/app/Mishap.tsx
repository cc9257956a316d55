import { Button } from "@mantine/core";
import { CircleAlert, MapPinOff } from "lucide-react";
import { Link, useRouteError } from "react-router";
import { asApiError } from "../api/client";
import { EmptyState } from "../ui/EmptyState";
import { Page } from "../ui/Page";

/** Stands in for a page that threw, or whose script is gone since the server was updated. */
export function Crashed() {
  const { message } = asApiError(useRouteError());
  return (
    <Page title="This page could not be shown">
      <EmptyState
        icon={CircleAlert}
        title={message}
        action={<Button onClick={() => location.reload()}>Reload</Button>}
      >
        Your edits are kept. Reloading usually helps; if the connection is lost, wait until it is back.
      </EmptyState>
    </Page>
  );
}

export function NotFound({ title = "There is no such page", text = "Check the address.", back = "/" }) {
  return (
    <Page title="Not found">
      <EmptyState
        icon={MapPinOff}
        title={title}
        action={
          <Button component={Link} to={back} variant="default">
            {back === "/" ? "All projects" : "Back to the project"}
          </Button>
        }
      >
        {text}
      </EmptyState>
    </Page>
  );
}
