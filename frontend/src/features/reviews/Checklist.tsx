import { Accordion, Anchor, Badge, Group, List, Text } from "@mantine/core";
import { Link } from "react-router";
import type { Schemas } from "../../shared/api/types";
import { formatCount } from "../../shared/numbers/format";
import { atRevision, currentPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { placeOf } from "../../shared/results/faultPlaces";
import { Section } from "../../shared/ui/Page";
import { isUnderWay, type Review } from "./reviewQueries";

interface Point {
  title: string;
  why: string;
  items: Schemas["Items"];
  /** Why the count may be too low. */
  doubt?: string;
  /** Where all its items lead, if not to their parts in the revision. */
  to?: string;
}

function pointsOf(review: Review, list: Schemas["Checklist"]): Point[] {
  const threads = {
    title: "Open threads",
    why: "Discussions of the project that are not resolved today.",
    items: review.open_threads,
    to: `${currentPath(review.project)}/comments`,
  };
  const notices = review.notices.map(({ message }) => ({ kind: "", id: "", text: message }));
  const warnings = {
    count: list.warnings.count + notices.length,
    listed: [...notices, ...list.warnings.listed],
  };
  return [
    { title: "Missing figures", why: "No study is approved with one.", items: list.obstacles },
    {
      title: "Single points of failure",
      why: "Each of these alone brings a fault tree's top event about.",
      items: list.single_points,
      doubt:
        list.unsearched.length > 0 ? `They are not known for: ${list.unsearched.join(", ")}.` : undefined,
    },
    { title: "Numbers with no source", why: "Nothing says where these come from.", items: list.no_source },
    { title: "Undeveloped events", why: "Their own causes were left unexamined.", items: list.undeveloped },
    { title: "Events that no tree uses", why: "They count in no figure. Should they?", items: list.unused },
    { title: "Other warnings", why: "The report prints them.", items: warnings },
    ...(isUnderWay(review) ? [threads] : []),
  ];
}

function Items({ review, point: { items, to } }: { review: Review; point: Point }) {
  const model = useProject((state) => state.model);
  return (
    <List size="sm" spacing={4} mt={6}>
      {items.listed.map(({ kind, id, text, top }, index) => {
        // The current model only finds the page. What opens is the reviewed revision.
        const place = placeOf({ code: "", message: "", kind, id }, review.project, model);
        const path = to ?? (place && atRevision(place.to, review.revision));
        const name = kind === "tree" ? "" : id;
        return (
          // biome-ignore lint/suspicious/noArrayIndexKey: the list is fixed, and a part may be in it twice.
          <List.Item key={index} className="ht-user-text">
            {path && name ? (
              <Anchor component={Link} to={path} inherit underline="always">
                {name}
              </Anchor>
            ) : (
              name
            )}
            {name && text && ": "}
            {text}
            {top && (
              <Text span size="xs" c="dimmed">
                {" "}
                ({top})
              </Text>
            )}
          </List.Item>
        );
      })}
      {items.count > items.listed.length && (
        <List.Item>… and {formatCount(items.count - items.listed.length)} more.</List.Item>
      )}
    </List>
  );
}

export function Checklist({ review, list }: { review: Review; list: Schemas["Checklist"] }) {
  const points = pointsOf(review, list);
  const found = points.filter(({ items, doubt }) => items.count > 0 || doubt);
  const clear = points.filter((each) => !found.includes(each)).map(({ title }) => title.toLowerCase());
  // Where a figure is missing, so are the reservations on it.
  if (list.reservations.length + list.obstacles.count === 0) clear.unshift("reservations");
  return (
    <Section title="To check">
      <Accordion multiple order={3} defaultValue={["Missing-figures"]} transitionDuration={0}>
        {found.map((point) => (
          <Accordion.Item key={point.title} value={point.title.replaceAll(" ", "-")}>
            <Accordion.Control px={0}>
              <Group component="span" gap="xs">
                <Text span size="sm" fw={600}>
                  {point.title}
                </Text>
                <Badge component="span" color={point.items === list.obstacles ? "red" : "gray"}>
                  {formatCount(point.items.count)}
                  {point.doubt && " known"}
                </Badge>
              </Group>
            </Accordion.Control>
            <Accordion.Panel>
              <Text size="sm" c="dimmed" className="ht-user-text">
                {point.why} {point.doubt}
              </Text>
              <Items review={review} point={point} />
            </Accordion.Panel>
          </Accordion.Item>
        ))}
      </Accordion>
      {clear.length > 0 && (
        <Text size="sm" c="dimmed">
          Looked for and not found: {clear.join(", ")}.
        </Text>
      )}
    </Section>
  );
}
