import { Button, Group, Text } from "@mantine/core";
import { useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "../../shared/api/client";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { Section } from "../../shared/ui/Page";
import { useAction } from "../../shared/ui/useAction";
import { CodeField } from "./CodeField";
import { showRecoveryCodes } from "./recoveryCodes";
import { SecondFactorSetup } from "./SecondFactorSetup";
import { OWN_WAYS_IN, type OwnWaysIn } from "./waysIn";

function Upkeep({ own }: { own: OwnWaysIn }) {
  const [task, setTask] = useState<"renew" | "remove" | null>(null);
  const options = { quiet: true, refresh: OWN_WAYS_IN };
  const renew = useAction(
    (code: string) => api.POST("/api/v1/second-factor/recovery-codes/", { body: { code } }),
    options,
  );
  const remove = useAction(
    (code: string) => api.POST("/api/v1/second-factor/removal/", { body: { code } }),
    options,
  );
  const labels = {
    renew: "New recovery codes",
    remove: own.needs_second_factor ? "Move to another device" : "Turn off",
  };

  if (!task) {
    return (
      <Group gap="xs">
        {(["renew", "remove"] as const).map((each) => (
          <Button key={each} variant="default" onClick={() => setTask(each)}>
            {labels[each]}
          </Button>
        ))}
      </Group>
    );
  }
  function submit(code: string) {
    if (task === "remove") return remove.mutate(code);
    renew.mutate(code, {
      onSuccess(codes) {
        showRecoveryCodes(codes);
        setTask(null);
      },
    });
  }
  const action = { renew, remove }[task];
  return (
    <Form onSubmit={(field) => submit(field("code"))}>
      {task === "remove" && own.needs_second_factor && (
        <Text size="sm">You will be signed out, and set up the new device as you sign in again.</Text>
      )}
      <CodeField />
      <ErrorNotice error={action.error} />
      <Group gap="xs">
        <Button type="submit" loading={action.isPending}>
          {labels[task]}
        </Button>
        <Button variant="default" onClick={() => setTask(null)}>
          Cancel
        </Button>
      </Group>
    </Form>
  );
}

export function SecondFactor({ own }: { own: OwnWaysIn }) {
  const client = useQueryClient();
  const description = own.has_second_factor
    ? `On: signing in asks for a code. Recovery codes left: ${own.recovery_codes_left}.`
    : "Off. With one, signing in also asks for a code from an app on your phone.";
  return (
    <Section title="Second factor" description={description}>
      {own.has_second_factor ? (
        <Upkeep own={own} />
      ) : (
        <SecondFactorSetup
          asksPassword={own.uses_password}
          onDone={() => client.invalidateQueries({ queryKey: OWN_WAYS_IN })}
        />
      )}
    </Section>
  );
}
