import { ActionIcon, type ActionIconProps, Tooltip } from "@mantine/core";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

type IconButtonProps = ActionIconProps &
  Omit<ComponentProps<"button">, "color"> & { icon: LucideIcon; label: string; hint?: string };

export function IconButton({ icon: Icon, label, hint, ...props }: IconButtonProps) {
  return (
    // Over an open menu, it would hide the first choice.
    <Tooltip label={hint ?? label} disabled={props["aria-haspopup"] && props["aria-expanded"] === true}>
      <ActionIcon variant="subtle" color="gray" aria-label={label} className="ht-icon-button" {...props}>
        <Icon size={16} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
}
