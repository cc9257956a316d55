import { Badge, Menu, Text } from "@mantine/core";
import { useDocumentTitle } from "@mantine/hooks";
import { Plus } from "lucide-react";
import { Link, NavLink, useLocation } from "react-router";
import { useShallow } from "zustand/react/shallow";
import { useOpenThreadCounts } from "../../features/comments/useThreads";
import { projectName } from "../../shared/model/partNames";
import { projectPath } from "../../shared/project/paths";
import { useProject } from "../../shared/project/useProject";
import { IconButton } from "../../shared/ui/IconButton";
import classes from "./frame.module.css";
import { firstPage, LIBRARY_PAGES, type PageEntry, PROJECT_WORK, type Work } from "./projectPages";

const usePath = () => useLocation().pathname.split("/")[3] ?? "";

function useAddress() {
  const home = projectPath(useProject((state) => state.id));
  return (path: string) => (path ? `${home}/${path}` : home);
}

function OpenThreads() {
  const count = [...useOpenThreadCounts().values()].reduce((sum, each) => sum + each, 0);
  if (count === 0) return null;
  return (
    <Badge size="sm" px={5} title="Open threads">
      {count}
    </Badge>
  );
}

function Pages({ pages }: { pages: readonly PageEntry[] }) {
  const [here, address] = [usePath(), useAddress()];
  const canEdit = useProject((state) => state.canEdit);
  const listed = useProject(
    useShallow(({ model }) =>
      pages.filter(({ path, isNeeded }) => path === here || (isNeeded?.(model) ?? true)),
    ),
  );
  const offered = pages.filter((page) => page.offer && !listed.includes(page));
  return (
    <>
      {listed.map(({ path, label }) => (
        <NavLink key={path} to={address(path)} end={!path} className={classes.tab}>
          {label}
          {path === "comments" && <OpenThreads />}
        </NavLink>
      ))}
      {canEdit && offered.length > 0 && (
        <Menu position="bottom-start">
          <Menu.Target>
            <IconButton icon={Plus} label="Add to the model" mt={4} />
          </Menu.Target>
          <Menu.Dropdown>
            {offered.map(({ path, offer }) => (
              <Menu.Item key={path} component={Link} to={address(path)}>
                {offer}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
    </>
  );
}

/** Only the work at hand shows its pages. */
function WorkGroup({ work, isOpen }: { work: Work; isOpen: boolean }) {
  const address = useAddress();
  const first = useProject((state) => firstPage(work, state.model));
  return (
    <div className={classes.work} data-open={isOpen || undefined}>
      <Link to={address(first)} className={`${classes.tab} ${classes.workName}`}>
        {work.label}
        {!isOpen && work.pages.some(({ path }) => path === "comments") && <OpenThreads />}
      </Link>
      {isOpen && <Pages pages={work.pages} />}
    </div>
  );
}

export function ProjectNavigation() {
  const [here, address] = [usePath(), useAddress()];
  const name = useProject((state) => projectName(state.model));
  const isLibrary = useProject((state) => state.isLibrary);
  const atHand = PROJECT_WORK.find(({ pages }) => pages.some(({ path }) => path === here)) ?? PROJECT_WORK[0];
  const page = (isLibrary ? LIBRARY_PAGES : atHand?.pages)?.find(({ path }) => path === here);
  useDocumentTitle([page?.label, name, "Hazardtree"].filter(Boolean).join(" · "));
  return (
    <>
      <Text
        component={Link}
        to={address("")}
        c="inherit"
        fw={600}
        size="sm"
        truncate
        title={name}
        maw={230}
        miw={60}
        mr={4}
        flex="0 1000 auto"
      >
        {name}
      </Text>
      <nav aria-label="Project" className={classes.tabs}>
        {isLibrary ? (
          <Pages pages={LIBRARY_PAGES} />
        ) : (
          PROJECT_WORK.map((work) => <WorkGroup key={work.label} work={work} isOpen={work === atHand} />)
        )}
      </nav>
    </>
  );
}
