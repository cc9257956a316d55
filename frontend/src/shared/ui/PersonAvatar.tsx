import { Avatar, type AvatarProps } from "@mantine/core";
import type { Ref } from "react";
import { personColor } from "../theme/colors";

type PersonAvatarProps = AvatarProps & { person: { id: number; name: string }; ref?: Ref<HTMLDivElement> };

export function initialsOf(name: string): string {
  return name
    .split(/\s+/, 2)
    .map((word) => [...word][0])
    .join("")
    .toUpperCase();
}

export function PersonAvatar({ person, ...props }: PersonAvatarProps) {
  return (
    <Avatar
      size={26}
      variant="filled"
      color={personColor(person.id)}
      role="img"
      aria-label={person.name}
      {...props}
    >
      {initialsOf(person.name)}
    </Avatar>
  );
}
