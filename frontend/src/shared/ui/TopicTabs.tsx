import { Stack, Tabs } from "@mantine/core";
import type { ComponentType } from "react";
import { useNavigate } from "react-router";

export interface Topic {
  /** The last part of its address. */
  topic: string;
  label: string;
  Content: ComponentType;
}

/** The tabs of a page, each with an address of its own below `base`. */
export function TopicTabs({ topics, open, base }: { topics: readonly Topic[]; open: string; base: string }) {
  const navigate = useNavigate();
  return (
    <Tabs value={open} onChange={(next) => navigate(`${base}/${next}`)} keepMounted={false} mt={-12}>
      <Tabs.List mb="md">
        {topics.map(({ topic, label }) => (
          <Tabs.Tab key={topic} value={topic}>
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {topics.map(({ topic, Content }) => (
        <Tabs.Panel key={topic} value={topic}>
          <Stack gap="lg">
            <Content />
          </Stack>
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
