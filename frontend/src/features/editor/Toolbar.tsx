import { ActionIcon, Badge, Button, Divider, Menu, Tooltip } from "@mantine/core";
import {
  ChevronDown,
  Command as CommandIcon,
  ImageDown,
  Keyboard,
  ListTree,
  type LucideIcon,
  Maximize,
  Plus,
  Search,
  Trash2,
  ZoomIn,
  ZoomOut,
} from "lucide-react";
import { memo, type ReactNode } from "react";
import { useProject } from "../../shared/project/useProject";
import { showChord } from "../../shared/ui/shortcuts";
import { COMMANDS, commandNamed, perform, useCommandContext } from "./commands/allCommands";
import { CommandItems } from "./commands/CommandMenu";
import { type Command, isAvailable } from "./commands/command";
import classes from "./Editor.module.css";
import { useEditor } from "./session/useEditor";

function Tool({ id, icon: Icon }: { id: string; icon: LucideIcon }) {
  const context = useCommandContext();
  const command = commandNamed(id);
  const key = command.keys?.[0];
  const available = useEditor(() => isAvailable(command, context));
  const checked = useEditor(() => command.checked?.(context.session));
  return (
    <Tooltip label={command.title + (key ? ` (${showChord(key)})` : "")}>
      <ActionIcon
        variant={checked ? "light" : "subtle"}
        color="gray"
        aria-pressed={checked}
        aria-label={command.title}
        disabled={!available}
        onClick={() => perform(id, context)}
      >
        <Icon size={16} />
      </ActionIcon>
    </Tooltip>
  );
}

function ToolMenu({
  title,
  icon,
  commands,
}: {
  title: string;
  icon?: ReactNode;
  commands: readonly Command[];
}) {
  const lacksEvent = useEditor(
    (state) => !state.selection.length && commands.every(({ on }) => on === "event"),
  );
  return (
    <Menu position="bottom-start" shadow="md" returnFocus={false}>
      <Menu.Target>
        <Button
          variant="subtle"
          color="gray"
          size="compact-sm"
          fw={500}
          leftSection={icon}
          rightSection={<ChevronDown size={12} />}
        >
          {title}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {lacksEvent && <Menu.Label>Click an event in the diagram first.</Menu.Label>}
        <CommandItems commands={commands} />
      </Menu.Dropdown>
    </Menu>
  );
}

const named = (...ids: string[]) => ids.map(commandNamed);

const ADD = named("add-input", "add-sibling", "reuse", "add-factor", "insert-gate", "common-cause");
const TYPES = COMMANDS.filter((command) => command.group === "Type");
const VIEW = named(
  "direction",
  "minimap",
  "fold",
  "expand-all",
  "collapse-all",
  "leading",
  "focus",
  "unfocus",
);
const COLOURS = named("colour-contribution", "colour-weight", "colour-none", "leading");
const PICTURES = named("export-svg", "export-png", "link");

export const Toolbar = memo(function Toolbar() {
  const canEdit = useProject((state) => state.canEdit);
  const colouring = useEditor((state) => state.colouring);

  return (
    <div className={classes.toolbar} role="toolbar" aria-label="Diagram">
      {canEdit ? (
        <>
          <ToolMenu title="Add" icon={<Plus size={15} />} commands={ADD} />
          <ToolMenu title="Change to" commands={TYPES} />
          <Tool id="delete" icon={Trash2} />
        </>
      ) : (
        <Badge color="gray">Read-only</Badge>
      )}
      <Divider orientation="vertical" my={8} mx={4} />
      <ToolMenu title="View" commands={VIEW} />
      <ToolMenu title={colouring === "none" ? "Colour" : `Colour: ${colouring}`} commands={COLOURS} />
      <ToolMenu title="Picture" icon={<ImageDown size={15} />} commands={PICTURES} />
      <span className={classes.spacer} />
      <Tool id="zoom-out" icon={ZoomOut} />
      <Tool id="zoom-in" icon={ZoomIn} />
      <Tool id="fit" icon={Maximize} />
      <Divider orientation="vertical" my={8} mx={4} />
      <Tool id="outline" icon={ListTree} />
      <Tool id="search" icon={Search} />
      <Tool id="commands" icon={CommandIcon} />
      <Tool id="shortcuts" icon={Keyboard} />
    </div>
  );
});
