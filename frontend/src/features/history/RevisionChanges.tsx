import { Anchor, Stack, Text } from "@mantine/core";
import { useMemo, useState } from "react";
import { Link } from "react-router";
import { revisionPath } from "../../shared/project/paths";
import { Loaded } from "../../shared/ui/Loading";
import { Attribution } from "./comparison/Attribution";
import { Differences } from "./comparison/Differences";
import { MeasureChanges } from "./comparison/MeasureChanges";
import { isPair, type Side, type Span } from "./comparison/span";
import { subjectsOf } from "./comparison/subjects";
import { TopChanges } from "./comparison/TopChanges";
import { Diagrams } from "./diagrams/Diagrams";
import { useSpan } from "./historyQueries";

export interface RevisionChangesProps {
  /** Null where there is nothing to compare with, as in a first review. */
  from: number | null;
  to: number;
}

/** What changed between two revisions: in the figures, in the diagrams, and part by part. */
export function RevisionChanges({ from, to }: RevisionChangesProps) {
  return <Loaded query={useSpan(from, to)}>{(span) => <Changes key={`${from}/${to}`} span={span} />}</Loaded>;
}

function Changes({ span }: { span: Span }) {
  const subjects = useMemo(() => subjectsOf(span), [span]);
  const explicable = subjects.filter(({ before, after, mayDiffer }) => before && after && mayDiffer);
  const [explained, setExplained] = useState(explicable[0]);
  const open = ({ revision }: Side) => (
    <Anchor component={Link} to={revisionPath(span.projectId, revision)} inherit underline="always">
      revision {revision}
    </Anchor>
  );
  return (
    <Stack gap="lg">
      <Text size="sm">
        {span.before ? (
          <>
            From {open(span.before)} to {open(span.after)}. Each opens read-only.
          </>
        ) : (
          <>There is no earlier issue to compare with, so this is all of {open(span.after)}.</>
        )}
      </Text>
      <TopChanges
        span={span}
        subjects={subjects}
        onExplain={explicable.length > 1 ? setExplained : undefined}
      />
      {isPair(span) && explained && <Attribution key={explained.key} span={span} subject={explained} />}
      <Diagrams span={span} />
      <MeasureChanges span={span} subjects={subjects} />
      {isPair(span) && <Differences span={span} />}
    </Stack>
  );
}
