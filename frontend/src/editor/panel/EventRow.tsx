import { UnstyledButton } from "@mantine/core";
import type { ReactNode } from "react";
import type { ModelEvent } from "../../api/types";
import { eventName } from "../../project/words";
import { useCommandContext } from "../commands/registry";
import { goTo } from "../commands/viewing";
import { SymbolIcon } from "../diagram/symbols";
import { typeOf } from "../words";
import classes from "./Panel.module.css";

interface EventRowProps {
  event: ModelEvent;
  /** Leads to this input of the event, instead of to the event. */
  input?: string;
  children?: ReactNode;
}

/** A line that leads to an event in the diagram. */
export function EventRow({ event, input, children }: EventRowProps) {
  const context = useCommandContext();
  function go() {
    if (input) goTo(context, input, event.id);
    else goTo(context, event.id);
    context.session.camera?.takeKeys();
  }
  return (
    <UnstyledButton className={classes.row} onClick={go} title={event.label && `${event.id}: ${event.label}`}>
      <SymbolIcon name={typeOf(event)} size={14} />
      <span className={classes.name}>{eventName(event)}</span>
      <span className={classes.detail}>{children ?? (event.label && event.id)}</span>
    </UnstyledButton>
  );
}
