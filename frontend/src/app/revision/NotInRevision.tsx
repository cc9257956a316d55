import { Button } from "@mantine/core";
import { History } from "lucide-react";
import { Link, useLocation } from "react-router";
import { atRevision } from "../../shared/project/paths";
import { EmptyState } from "../../shared/ui/EmptyState";
import { Page } from "../../shared/ui/Page";

/** Leaving an old revision takes a click that says so. */
export default function NotInRevision() {
  const { pathname, search } = useLocation();
  const action = (
    <Button component={Link} to={atRevision(pathname + search)} variant="default">
      Open it in the current project
    </Button>
  );
  return (
    <Page title="Not in this revision">
      <EmptyState icon={History} title="This page is not part of a revision" action={action}>
        A revision holds the model and its figures.
      </EmptyState>
    </Page>
  );
}
