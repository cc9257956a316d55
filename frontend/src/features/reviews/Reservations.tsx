import { Anchor, Badge, Box, Button, Group, Stack, Text } from "@mantine/core";
import { useState } from "react";
import { Link } from "react-router";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { countOf } from "../../shared/numbers/format";
import { useProject } from "../../shared/project/useProject";
import { placeOf } from "../../shared/results/faultPlaces";
import { Section } from "../../shared/ui/Page";
import { usePaging } from "../../shared/ui/usePaging";
import { When } from "../../shared/ui/When";
import { inReview, isUnderWay, type Review } from "./reviewQueries";
import { TextDialog } from "./TextDialog";

type Reservation = Schemas["Reservation"];

const ON_A_PAGE = 10;

function AcceptDialog({
  review,
  chosen,
  onClose,
}: {
  review: Review;
  chosen: Reservation[];
  onClose: () => void;
}) {
  const reservations = chosen.map(({ key }) => key);
  const [key = ""] = reservations;
  const earlier = review.accepted[key] ? undefined : review.earlier_reasons[key];
  return (
    <TextDialog
      title={`Accept ${countOf(chosen.length, "reservation")}`}
      label="Reason, for the report"
      action="Accept"
      initial={review.accepted[key]?.text ?? earlier}
      required
      send={(reason) =>
        api.POST("/api/v1/reviews/{review_id}/acceptances/", {
          params: inReview(review.id),
          body: { reservations, reason },
        })
      }
      onClose={onClose}
    >
      {chosen.map(({ key, top, fault }) => (
        <Text key={key} size="sm" className="ht-user-text">
          <strong>{top}:</strong> {fault.message}
        </Text>
      ))}
      <Text size="sm" c="dimmed">
        The report prints your reason and your name beside it.
        {earlier && " The reason below is from an earlier review: check that it still holds."}
        {review.reviewers.some(({ state }) => state === "approved") &&
          " Those who have approved must then do so again."}
      </Text>
    </TextDialog>
  );
}

interface EntryProps {
  review: Review;
  reservation: Reservation;
  onAccept?: () => void;
}

function Entry({ review, reservation: { key, top, tree, fault }, onAccept }: EntryProps) {
  const model = useProject((state) => state.model);
  const canMend = useProject((state) => state.canEdit) && isUnderWay(review);
  const place = canMend && placeOf(fault, review.project, model, tree);
  const accepted = review.accepted[key];
  return (
    <Stack component="li" gap={6} py="xs" style={{ borderTop: "1px solid var(--ht-border)" }}>
      <Group gap="xs">
        <Badge color={accepted ? "yellow" : "red"}>{accepted ? "Accepted" : "Not accepted"}</Badge>
        <Text size="sm" fw={600} className="ht-user-text">
          {top}
        </Text>
      </Group>
      <Text size="sm" className="ht-user-text">
        {fault.message}
      </Text>
      {accepted && (
        <Box pl="sm" style={{ borderLeft: "3px solid var(--ht-border)" }}>
          <Text size="sm" className="ht-user-text">
            {accepted.text}
          </Text>
          <Text size="xs" c="dimmed" className="ht-user-text">
            {accepted.author.name}, <When time={accepted.time} />
          </Text>
        </Box>
      )}
      <Group gap="sm">
        {onAccept && (
          <Button variant="default" size="xs" onClick={onAccept}>
            {accepted ? "Change the reason" : "Accept with a reason"}
          </Button>
        )}
        {place && (
          <Anchor component={Link} to={place.to} size="sm" underline="always" className="ht-user-text">
            Mend it at {place.name}, then ask again
          </Anchor>
        )}
      </Group>
    </Stack>
  );
}

export function Reservations({ review, all }: { review: Review; all: Reservation[] }) {
  const me = useAccount().id;
  const takesPart = review.author.id === me || review.reviewers.some(({ person }) => person.id === me);
  const canAccept = useProject((state) => state.canComment) && takesPart && isUnderWay(review);
  const [chosen, setChosen] = useState<Reservation[]>();
  const { shown, controls } = usePaging(all, ON_A_PAGE, ({ top, fault }) => `${top} ${fault.message}`);
  const isOpen = ({ key }: Reservation) => !review.accepted[key];
  const openHere = shown.filter(isOpen);
  if (all.length === 0) return null;
  return (
    <Section
      title="Reservations"
      description={`Each could overturn a verdict. It is mended in a new revision, or accepted with a reason. Accepted: ${all.length - all.filter(isOpen).length} of ${all.length}.`}
      actions={
        canAccept &&
        openHere.length > 1 && (
          <Button variant="default" onClick={() => setChosen(openHere)}>
            Accept these {openHere.length} for one reason
          </Button>
        )
      }
    >
      {controls}
      <Box component="ul" m={0} p={0}>
        {shown.map((each) => (
          <Entry
            key={each.key}
            review={review}
            reservation={each}
            onAccept={canAccept ? () => setChosen([each]) : undefined}
          />
        ))}
      </Box>
      {chosen && <AcceptDialog review={review} chosen={chosen} onClose={() => setChosen(undefined)} />}
    </Section>
  );
}
