import { useProject } from "../../shared/project/useProject";
import { Loaded } from "../../shared/ui/Loading";
import { Page } from "../../shared/ui/Page";
import { subjectsOf } from "./comparison/subjects";
import { TopChanges } from "./comparison/TopChanges";
import { useSpan } from "./historyQueries";

export default function RevisionPage() {
  const revision = useProject((state) => state.revision);
  return (
    <Page
      title={`Revision ${revision}`}
      description="The model as it was then, analysed by today's rules. A name leads to its diagram, and a verdict to its dashboard and report."
    >
      <Loaded query={useSpan(null, revision)}>
        {(span) => <TopChanges span={span} subjects={subjectsOf(span)} />}
      </Loaded>
    </Page>
  );
}
