import { type MantineColorScheme, Menu, UnstyledButton, useMantineColorScheme } from "@mantine/core";
import { BookOpen, Check, Inbox, LogOut, Monitor, Moon, Settings, ShieldCheck, Sun } from "lucide-react";
import { Link } from "react-router";
import { useAccount } from "../../shared/api/account";
import { api } from "../../shared/api/client";
import { initialsOf, PersonAvatar } from "../../shared/ui/PersonAvatar";
import { useAction } from "../../shared/ui/useAction";

const SCHEMES = [
  ["light", "Light", Sun],
  ["dark", "Dark", Moon],
  ["auto", "As the system", Monitor],
] satisfies [MantineColorScheme, string, unknown][];

/** The next person at this browser gets a fresh page, and no copied subtree. */
function leave() {
  localStorage.removeItem("hazardtree.clipboard");
  location.assign("/");
}

export function AccountMenu() {
  const account = useAccount();
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  const signOut = useAction(() => api.DELETE("/api/v1/session/"));
  return (
    <Menu position="bottom-end" width={220}>
      <Menu.Target>
        <UnstyledButton aria-label={`Account: ${initialsOf(account.name)}`} flex="none" bdrs="xl">
          <PersonAvatar person={account} size={28} />
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label className="ht-user-text">{account.name}</Menu.Label>
        <Menu.Item component={Link} to="/inbox" leftSection={<Inbox size={16} />}>
          Inbox
        </Menu.Item>
        <Menu.Item component={Link} to="/settings" leftSection={<Settings size={16} />}>
          Settings
        </Menu.Item>
        {account.is_admin && (
          <Menu.Item component={Link} to="/administration" leftSection={<ShieldCheck size={16} />}>
            Administration
          </Menu.Item>
        )}
        <Menu.Item component="a" href="/api/v1/docs/" leftSection={<BookOpen size={16} />}>
          API reference
        </Menu.Item>
        <Menu.Divider />
        {SCHEMES.map(([scheme, label, Icon]) => (
          <Menu.Item
            key={scheme}
            leftSection={<Icon size={16} />}
            rightSection={scheme === colorScheme && <Check size={16} role="img" aria-label="chosen" />}
            onClick={() => setColorScheme(scheme)}
          >
            {label}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item
          leftSection={<LogOut size={16} />}
          onClick={() => signOut.mutate(undefined, { onSuccess: leave })}
        >
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
