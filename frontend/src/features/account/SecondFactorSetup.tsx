import { Box, Button, Code, Image, Text } from "@mantine/core";
import { api } from "../../shared/api/client";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { useAction } from "../../shared/ui/useAction";
import { CodeField } from "./CodeField";
import { ConfirmedAction } from "./ConfirmedAction";
import { showRecoveryCodes } from "./recoveryCodes";

export function SecondFactorSetup({ asksPassword, onDone }: { asksPassword: boolean; onDone: () => void }) {
  const offer = useAction(
    (password: string) => api.POST("/api/v1/second-factor/key/", { body: { password } }),
    {
      quiet: true,
    },
  );
  const setUp = useAction(
    async (code: string) => {
      const answer = await api.POST("/api/v1/second-factor/", { body: { code } });
      // Here, because this form may be gone by the time that the answer comes.
      if (answer.data) showRecoveryCodes(answer.data);
      return answer;
    },
    { quiet: true },
  );
  if (!offer.data) {
    return <ConfirmedAction label="Set up a second factor" asksPassword={asksPassword} action={offer} />;
  }
  return (
    <Form onSubmit={(field) => setUp.mutate(field("code"), { onSuccess: onDone })}>
      <Text size="sm">Scan this with an authenticator app, or type in the key below it.</Text>
      <Image src={offer.data.picture} alt="QR code of the key" w={180} h={180} bg="white" />
      <Code fz="sm" p="xs">
        {offer.data.key.replace(/.{4}(?!$)/g, "$& ")}
      </Code>
      <CodeField description="The six digits that the app then shows." />
      <ErrorNotice error={setUp.error} />
      <Box>
        <Button type="submit" loading={setUp.isPending}>
          Turn on
        </Button>
      </Box>
    </Form>
  );
}
