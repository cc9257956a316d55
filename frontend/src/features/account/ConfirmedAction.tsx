import { Box, Button } from "@mantine/core";
import { useState } from "react";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Form } from "../../shared/ui/Form";
import { PasswordField } from "./PasswordField";

interface ConfirmedActionProps {
  label: string;
  asksPassword: boolean;
  action: { mutate: (password: string) => void; isPending: boolean; error: unknown };
}

/** A button that, once pressed, asks for the password if there is one. */
export function ConfirmedAction({ label, asksPassword, action }: ConfirmedActionProps) {
  const [isAsking, setAsking] = useState(false);
  return (
    <Form
      onSubmit={(field) => (asksPassword && !isAsking ? setAsking(true) : action.mutate(field("password")))}
    >
      {isAsking && <PasswordField label="Your password" autoFocus />}
      <ErrorNotice error={action.error} />
      <Box>
        <Button type="submit" variant="default" loading={action.isPending}>
          {label}
        </Button>
      </Box>
    </Form>
  );
}
