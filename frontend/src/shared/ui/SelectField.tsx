import { NativeSelect, type NativeSelectProps } from "@mantine/core";
import { useCallbackRef } from "@mantine/hooks";
import { useMemo } from "react";

type SelectFieldProps = Pick<NativeSelectProps, "data" | "disabled" | "size" | "style" | "title"> & {
  label: string;
  value: string | undefined;
  onChoose(value: string): void;
};

/** For forms that are on show during every edit: it is rendered again only if it would look different. */
export function SelectField({ onChoose, ...props }: SelectFieldProps) {
  const choose = useCallbackRef(onChoose);
  const look = JSON.stringify(props);
  return useMemo(
    () => <NativeSelect {...JSON.parse(look)} onChange={(event) => choose(event.currentTarget.value)} />,
    [look, choose],
  );
}
