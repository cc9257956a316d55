import { Alert, Anchor, Button, Text } from "@mantine/core";
import { useState } from "react";
import { Link } from "react-router";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import { useProject } from "../../shared/project/useProject";
import { When } from "../../shared/ui/When";
import { RequestDialog } from "./RequestDialog";
import { inReview, isUnderWay, type Review, reviewPath } from "./reviewQueries";
import { TextDialog } from "./TextDialog";

/** The ways to end a review other than by approval: asking again, and withdrawing it. */
export function EndingButtons({ review }: { review: Review }) {
  const isMine = useAccount().id === review.author.id;
  const isOwner = useProject((state) => state.role === "owner");
  const canEdit = useProject((state) => state.canEdit);
  const [dialog, setDialog] = useState<"again" | "withdraw">();
  const close = () => setDialog(undefined);
  const isIssued = review.status === "approved";
  const mayEnd = isUnderWay(review) && (isOwner || (isMine && canEdit));
  return (
    <>
      {mayEnd && (
        <Button
          variant={review.status === "changes-requested" ? "filled" : "default"}
          onClick={() => setDialog("again")}
        >
          Ask again
        </Button>
      )}
      {(mayEnd || (isIssued && isOwner)) && (
        <Button variant="default" onClick={() => setDialog("withdraw")}>
          Withdraw
        </Button>
      )}
      {dialog === "again" && <RequestDialog replaces={review} onClose={close} />}
      {dialog === "withdraw" && (
        <TextDialog
          title={isIssued ? `Withdraw issue ${review.issue?.number}` : "Withdraw this review"}
          label="Reason"
          action="Withdraw"
          required={isIssued}
          danger
          send={(reason) =>
            api.POST("/api/v1/reviews/{review_id}/withdraw/", {
              params: inReview(review.id),
              body: { reason },
            })
          }
          onClose={close}
        >
          <Text size="sm">
            {isIssued
              ? "Its revision will no longer count as approved, and later issues will list it as withdrawn. Copies that are out cannot show this, so tell those who have one."
              : "Nobody can approve it after that. What was said in it stays."}{" "}
            This cannot be undone.
          </Text>
        </TextDialog>
      )}
    </>
  );
}

export function Withdrawal({ review }: { review: Review }) {
  const step = review.steps.find(({ kind }) => kind === "withdraw");
  if (!step) return null;
  return (
    <Alert color={review.issue ? "red" : "gray"} py={8} className="ht-user-text">
      <strong>
        {step.author.name} withdrew {review.issue ? "this issue" : "this review"} on <When time={step.time} />
        .
      </strong>{" "}
      {step.text}{" "}
      {review.replaced_by && (
        <Anchor
          component={Link}
          to={reviewPath(review.project, review.replaced_by)}
          inherit
          c="inherit"
          underline="always"
        >
          Go to the new review
        </Anchor>
      )}
    </Alert>
  );
}
