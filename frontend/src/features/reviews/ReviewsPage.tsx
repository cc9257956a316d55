import { Anchor, Box, Button, Pagination, Table, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { ClipboardCheck } from "lucide-react";
import { useState } from "react";
import { Link } from "react-router";
import { useAccount } from "../../shared/api/account";
import { useProject } from "../../shared/project/useProject";
import { DataTable } from "../../shared/ui/DataTable";
import { EmptyState } from "../../shared/ui/EmptyState";
import { Loaded } from "../../shared/ui/Loading";
import { Page } from "../../shared/ui/Page";
import { When } from "../../shared/ui/When";
import { StatusBadge } from "./badges";
import { DocumentControl } from "./DocumentControl";
import { RequestDialog } from "./RequestDialog";
import { isUnderWay, REVIEWS_ON_A_PAGE, type ReviewEntry, reviewPath, useReviews } from "./reviewQueries";
import { Standing } from "./Standing";

function Row({ review }: { review: ReviewEntry }) {
  const me = useAccount().id;
  const isMyTurn =
    isUnderWay(review) &&
    review.reviewers.some(
      ({ person, state }) => person.id === me && (state === "waiting" || state === "lapsed"),
    );
  return (
    <Table.Tr>
      <Table.Td>
        <Anchor
          component={Link}
          to={reviewPath(review.project, review.id)}
          fw={600}
          size="sm"
          className="ht-user-text"
        >
          {review.name}
        </Anchor>
        <Text size="xs" c="dimmed" className="ht-user-text">
          {review.author.name}, <When time={review.created} />
        </Text>
      </Table.Td>
      <Table.Td>{review.revision}</Table.Td>
      <Table.Td className="ht-user-text">
        {review.reviewers.map(({ person }) => person.name).join(", ")}
      </Table.Td>
      <Table.Td>
        <StatusBadge review={review} />
        {isMyTurn && (
          <Text size="xs" fw={600} mt={2}>
            Waits for you
          </Text>
        )}
      </Table.Td>
    </Table.Tr>
  );
}

export default function ReviewsPage() {
  const canEdit = useProject((state) => state.canEdit);
  const [isAsking, { open, close }] = useDisclosure();
  const [page, setPage] = useState(1);
  return (
    <Page
      title="Reviews"
      description="A second person checks one revision. Their approval issues a report that never changes, and that anyone can verify."
      actions={canEdit && <Button onClick={open}>Ask for a review</Button>}
    >
      <Standing />
      <Loaded query={useReviews(page)}>
        {({ count, reviews }) => (
          <Box className="ht-panel" p="xs">
            {count === 0 && (
              <EmptyState icon={ClipboardCheck} title="Nothing has been reviewed yet">
                Until then every report is marked as a draft.{" "}
                {canEdit ? "Ask for a review once the study is ready." : "An editor can ask for a review."}
              </EmptyState>
            )}
            <DataTable label="Reviews" columns={["Review", ["Revision", 80], "Reviewers", ["Status", 190]]}>
              {reviews.map((review) => (
                <Row key={review.id} review={review} />
              ))}
            </DataTable>
            <Pagination
              total={Math.ceil(count / REVIEWS_ON_A_PAGE)}
              value={page}
              onChange={setPage}
              size="sm"
              mt="xs"
              withControls={false}
              hideWithOnePage
            />
          </Box>
        )}
      </Loaded>
      <DocumentControl />
      {isAsking && <RequestDialog onClose={close} />}
    </Page>
  );
}
