import { TextInput } from "@mantine/core";

export function CodeField({ description = "From your authenticator app, or one of your recovery codes." }) {
  return (
    <TextInput
      label="Code"
      description={description}
      name="code"
      required
      withAsterisk={false}
      maxLength={100}
      autoComplete="one-time-code"
      inputMode="numeric"
      autoFocus
      maw={400}
    />
  );
}
