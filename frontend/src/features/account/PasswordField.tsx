import { PasswordInput } from "@mantine/core";

export function PasswordField({ label = "Password", name = "password", isNew = false, autoFocus = false }) {
  return (
    <PasswordInput
      label={label}
      name={name}
      required
      autoFocus={autoFocus}
      withAsterisk={false}
      autoComplete={isNew ? "new-password" : "current-password"}
      description={isNew && "A few unrelated words work well."}
      visibilityToggleButtonProps={{ "aria-label": "Show what was typed" }}
    />
  );
}
