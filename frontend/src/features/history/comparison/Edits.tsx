import { Anchor, Text } from "@mantine/core";
import { Link } from "react-router";
import type { Schemas } from "../../../shared/api/types";
import { countOf } from "../../../shared/numbers/format";
import { comparisonPath } from "../../../shared/project/paths";
import { useProject } from "../../../shared/project/useProject";
import { When } from "../../../shared/ui/When";

const MOST_SHOWN = 3;

interface EditsProps {
  revisions: readonly number[];
  signatures: readonly Schemas["Signature"][];
}

/** Who made these revisions, and when. Of many, the last few are dated, and the others' authors named. */
export function Edits({ revisions, signatures }: EditsProps) {
  const projectId = useProject((state) => state.id);
  const wanted = new Set(revisions);
  const edits = signatures.filter(({ revision }) => wanted.has(revision));
  const earlier = edits.slice(0, -MOST_SHOWN);
  return (
    <Text component="div" size="xs" c="dimmed" className="ht-user-text">
      {earlier.length > 0 && (
        <div>
          {countOf(earlier.length, "earlier edit")} by{" "}
          {[...new Set(earlier.map(({ author }) => author.name))].join(", ")}
        </div>
      )}
      {edits.slice(-MOST_SHOWN).map(({ revision, author, time }) => (
        <div key={revision}>
          {author.name}, <When time={time} />,{" "}
          <Anchor
            component={Link}
            to={comparisonPath(projectId, revision - 1, revision)}
            inherit
            c="inherit"
            underline="always"
            textWrap="nowrap"
          >
            revision {revision}
          </Anchor>
        </div>
      ))}
    </Text>
  );
}
