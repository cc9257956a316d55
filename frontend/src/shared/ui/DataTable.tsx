import { Table, VisuallyHidden } from "@mantine/core";
import type { ReactNode } from "react";

interface DataTableProps {
  label: string;
  /** Headings, each alone or with its column's width. */
  columns: readonly (string | readonly [heading: string, width: number | string])[];
  /** Whether the rows end in a cell of buttons. */
  actions?: boolean;
  /** For rows of input fields, which grow downwards when they show an error. */
  alignTop?: boolean;
  children: ReactNode[];
}

/** Shows nothing where there are no rows. */
export function DataTable({ label, columns, actions, alignTop, children }: DataTableProps) {
  if (children.length === 0) return null;
  return (
    <Table
      aria-label={label}
      verticalSpacing={6}
      styles={{ td: { verticalAlign: alignTop ? "top" : undefined } }}
    >
      <Table.Thead>
        <Table.Tr>
          {columns.map((column, index) => {
            const [heading, width] = typeof column === "string" ? [column] : column;
            return (
              // biome-ignore lint/suspicious/noArrayIndexKey: two headings may be alike
              <Table.Th key={index} w={width} fz="xs" fw={600} c="dimmed">
                {heading}
              </Table.Th>
            );
          })}
          {actions && (
            <Table.Th w={1}>
              <VisuallyHidden>Actions</VisuallyHidden>
            </Table.Th>
          )}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>{children}</Table.Tbody>
    </Table>
  );
}
