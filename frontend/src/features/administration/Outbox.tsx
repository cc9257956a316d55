import { Alert, Button, Code, List, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../../shared/api/client";
import { countOf } from "../../shared/numbers/format";
import { Loaded } from "../../shared/ui/Loading";
import { notify } from "../../shared/ui/notify";
import { Section } from "../../shared/ui/Page";
import { useAction } from "../../shared/ui/useAction";
import { When } from "../../shared/ui/When";

const OUTBOX = ["outbox"];

export function Outbox() {
  const query = useQuery({
    queryKey: OUTBOX,
    queryFn: () => unwrap(api.GET("/api/v1/outbox/")),
    refetchInterval: 5000,
  });
  const test = useAction(() => api.POST("/api/v1/outbox/test/"), { refresh: OUTBOX });
  const sendTest = () =>
    test.mutate(undefined, { onSuccess: () => notify("A mail to you is in the queue.") });
  return (
    <Section
      title="Mail"
      description={query.data?.server && `It goes out through ${query.data.server}.`}
      actions={
        query.data?.server && (
          <Button variant="default" loading={test.isPending} onClick={sendTest}>
            Send me a test mail
          </Button>
        )
      }
    >
      <Loaded query={query}>
        {({ server, waiting, waiting_since, refused, problems }) =>
          server ? (
            <>
              <Text size="sm">
                {waiting_since ? (
                  <>
                    Waiting: {countOf(waiting, "mail")}, the oldest since <When time={waiting_since} />.
                  </>
                ) : (
                  "No mail is waiting."
                )}
                {refused > 0 && ` The mail server has lately refused ${countOf(refused, "mail")} for good.`}
              </Text>
              {problems.length > 0 && (
                <Alert color="yellow" title="Why mail did not go out">
                  <List size="sm" className="ht-user-text">
                    {problems.map((problem) => (
                      <List.Item key={problem}>{problem}</List.Item>
                    ))}
                  </List>
                </Alert>
              )}
            </>
          ) : (
            <Text size="sm">
              This server sends no mail: people are told in their inboxes, and links are handed over. To send
              mail, start it with <Code>HAZARDTREE_MAIL_URL</Code>, <Code>HAZARDTREE_MAIL_FROM</Code> and{" "}
              <Code>HAZARDTREE_URL</Code>.
            </Text>
          )
        }
      </Loaded>
    </Section>
  );
}
