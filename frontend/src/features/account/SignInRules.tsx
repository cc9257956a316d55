import { List, Radio, Stack, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { useUsers } from "../../shared/api/users";
import { confirm } from "../../shared/ui/confirm";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Loaded } from "../../shared/ui/Loading";
import { Section } from "../../shared/ui/Page";
import { useAction } from "../../shared/ui/useAction";
import { useWaysIn } from "./waysIn";

type Requirement = Schemas["SignInRules"]["second_factor"];

const RULES = ["sign-in-rules"];
const REQUIREMENTS: Record<Requirement, string> = {
  nobody: "Nobody",
  administrators: "Administrators",
  everyone: "Everyone",
};

function SecondFactorRule() {
  const rules = useQuery({ queryKey: RULES, queryFn: () => unwrap(api.GET("/api/v1/sign-in-rules/")) });
  const update = useAction(
    (second_factor: Requirement) => api.PATCH("/api/v1/sign-in-rules/", { body: { second_factor } }),
    { refresh: RULES, quiet: true },
  );
  function choose(requirement: Requirement) {
    if (requirement === "nobody") return update.mutate(requirement);
    confirm(
      {
        title: `Require a second factor of ${requirement}?`,
        text: "Those who have none are signed out now, and set one up as they next sign in.",
        action: "Require it",
        danger: false,
      },
      () => update.mutate(requirement),
    );
  }
  return (
    <Section
      title="Second factor"
      description="Anyone can set one up under Settings. It is then asked for on every way in. API tokens work without it."
    >
      <Loaded query={rules}>
        {({ second_factor }) => (
          <Radio.Group
            label="Required of"
            value={second_factor}
            onChange={(value) => choose(value as Requirement)}
          >
            <Stack gap="xs" mt="xs">
              {Object.entries(REQUIREMENTS).map(([value, label]) => (
                <Radio key={value} value={value} label={label} />
              ))}
            </Stack>
          </Radio.Group>
        )}
      </Loaded>
      <ErrorNotice error={update.error} />
    </Section>
  );
}

function Ways() {
  const { provider, passwords, mail } = useWaysIn();
  const active = useUsers().data?.filter((user) => user.is_active);
  const linked = active?.filter((user) => user.is_linked).length;
  return (
    <Section
      title="Ways in"
      description="These are set on the server, as the manual's page on signing in describes."
    >
      <List size="sm" spacing={4}>
        <List.Item>Passwords: {passwords ? "on" : "off"}.</List.Item>
        <List.Item>
          Single sign-on: {provider ? "on" : "off"}.
          {provider && active && ` Linked accounts: ${linked} of ${active.length}.`}
        </List.Item>
        {passwords && mail && <List.Item>Reset links by mail: on, for verified addresses.</List.Item>}
      </List>
      <Text size="sm" c="dimmed">
        If you cannot get in, run <code>hazardtree sign-in</code> with your user name on the server.
      </Text>
    </Section>
  );
}

export function SignInRules() {
  return (
    <>
      <SecondFactorRule />
      <Ways />
    </>
  );
}
