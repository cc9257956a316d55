import { NativeSelect } from "@mantine/core";
import { useMemo, useState } from "react";
import { countOf, formatCount } from "../../../shared/numbers/format";
import { Section } from "../../../shared/ui/Page";
import type { Span } from "../comparison/span";
import { EventTreeChanges } from "./EventTreeChanges";
import { FaultTreeChanges } from "./FaultTreeChanges";
import { type Picture, picturesOf } from "./pictures";

const KINDS = { tree: "Tree", event_tree: "Event tree", event: "Event" };

export function Diagrams({ span }: { span: Span }) {
  const pictures = useMemo(() => picturesOf(span), [span]);
  const [picture, setPicture] = useState(pictures[0]);
  if (!picture) return null;
  if (!span.parts.isWhole) {
    const most = formatCount(span.parts.differences.length);
    const description = `More than ${most} parts differ, which is too many to mark. Open each revision, or compare over a shorter span.`;
    return <Section title="Diagram" description={description} />;
  }
  const differing = pictures.filter(({ differs }) => differs).length;
  const choice = pictures.length > 1 && (
    <NativeSelect
      aria-label="Diagram to show"
      size="xs"
      maw={340}
      data={pictures.map(({ key, kind, name, differs }) => ({
        value: key,
        label: `${differs ? "Δ " : ""}${KINDS[kind]}: ${name}`,
      }))}
      value={picture.key}
      onChange={({ target }) => setPicture(pictures[target.selectedIndex] as Picture)}
    />
  );
  const Changes = picture.kind === "event_tree" ? EventTreeChanges : FaultTreeChanges;
  return (
    <Section
      title={`Diagram: ${picture.name}`}
      description={
        span.before &&
        differing > 1 &&
        `${countOf(differing, "diagram")} have changes. The list marks them with Δ.`
      }
      actions={choice}
    >
      <Changes key={picture.key} span={span} picture={picture} />
    </Section>
  );
}
