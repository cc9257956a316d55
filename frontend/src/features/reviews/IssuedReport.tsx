import { Alert, Anchor, Button, Code, Group, Text } from "@mantine/core";
import { Link } from "react-router";
import type { Schemas } from "../../shared/api/types";
import { useProject } from "../../shared/project/useProject";
import { Section } from "../../shared/ui/Page";
import { When } from "../../shared/ui/When";
import { DownloadButton } from "./DownloadButton";
import { type Review, reviewPath, useRetry } from "./reviewQueries";

function Digest({ name, value }: { name: string; value: string }) {
  return (
    <div>
      <Text size="xs" c="dimmed">
        {name}
      </Text>
      {value ? <Code style={{ overflowWrap: "anywhere" }}>{value}</Code> : "The PDF is not made yet."}
    </div>
  );
}

export function IssuedReport({ review, issue }: { review: Review; issue: Schemas["IssueEntry"] }) {
  const canComment = useProject((state) => state.canComment);
  const retry = useRetry(review);
  const { superseded_by: later, printing } = review;
  const stands = review.status === "approved";
  return (
    <Section
      title={`Issue ${issue.number}`}
      description={
        <>
          Revision {issue.revision}, approved on <When time={issue.created} />.
        </>
      }
    >
      {later && (
        <Alert color="yellow" py={6}>
          This is not the latest issue.{" "}
          <Anchor
            component={Link}
            to={reviewPath(review.project, later.review)}
            inherit
            c="inherit"
            underline="always"
          >
            Go to issue {later.number}
          </Anchor>
        </Alert>
      )}
      {printing?.error && (
        <Alert color="red" title="The approval stands, but its PDF could not be made">
          {printing.error.message}
          {canComment && (
            <Button display="block" mt="xs" variant="default" onClick={() => retry.mutate()}>
              Try again
            </Button>
          )}
        </Alert>
      )}
      <Group gap="xs">
        <DownloadButton review={review} file="report.pdf" variant={stands && !later ? "filled" : "default"}>
          Issued report (PDF)
        </DownloadButton>
        <DownloadButton review={review} file="issue.zip">
          With model and results (ZIP)
        </DownloadButton>
        {stands && (
          <DownloadButton review={review} file="report.docx">
            Copy for Word
          </DownloadButton>
        )}
      </Group>
      <Digest name="Fingerprint, as on each page" value={issue.fingerprint} />
      <Digest name="SHA-256 of the PDF" value={issue.pdf_digest} />
      <Text size="sm" c="dimmed">
        Anyone can check the ZIP, with no server: <Code>hazardtree verify FILE</Code>. That shows that its
        files are as they were issued. It is not a legal signature.
      </Text>
    </Section>
  );
}
