import { Button, Menu, Modal, ScrollArea, Text } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { Check, ChevronDown, Network, Pencil, Plus, Target, Trash2 } from "lucide-react";
import { useEffect } from "react";
import { Link, NavLink, Outlet, useLocation, useNavigate, useParams } from "react-router";
import { TreeFields } from "../../features/trees/Trees";
import { NewTreeButton, useTreeDialogs } from "../../features/trees/treeDialogs";
import type { Tree } from "../../shared/api/types";
import { treeName } from "../../shared/model/partNames";
import { dashboardPath, editorPath, measuresPath, projectPath } from "../../shared/project/paths";
import { useProject, useProjectStore } from "../../shared/project/useProject";
import { EmptyState } from "../../shared/ui/EmptyState";
import { NotFound } from "../../shared/ui/NotFound";
import { Page } from "../../shared/ui/Page";
import { Redirect } from "../../shared/ui/Redirect";
import classes from "./frame.module.css";

const lastTreeKey = (projectId: string) => `hazardtree/last-tree/${projectId}`;

function TreeChoices({ current }: { current: Tree }) {
  const { id, model } = useProject((state) => state);
  const view = useLocation().pathname.split("/").at(-1);
  const pathOf = view === "dashboard" ? dashboardPath : view === "measures" ? measuresPath : editorPath;
  return model.trees.toArray().map((tree) => (
    <Menu.Item
      key={tree.id}
      component={Link}
      to={pathOf(id, tree.id)}
      className="ht-user-text"
      leftSection={<Check size={16} visibility={tree === current ? "visible" : "hidden"} />}
    >
      {treeName(model, tree)}
    </Menu.Item>
  ));
}

function TreeMenu({ tree }: { tree: Tree }) {
  const { id } = useProjectStore().getState();
  const canEdit = useProject((state) => state.canEdit);
  const name = useProject((state) => treeName(state.model, tree));
  const dialogs = useTreeDialogs();
  const navigate = useNavigate();
  return (
    <Menu position="bottom-start" width={320}>
      <Menu.Target>
        <Button
          variant="subtle"
          color="gray"
          c="inherit"
          size="compact-sm"
          maw={380}
          aria-label={`Tree: ${name}`}
          leftSection={<Network size={16} />}
          rightSection={<ChevronDown size={14} />}
        >
          <Text span inherit truncate lh={1.4}>
            {name}
          </Text>
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <ScrollArea.Autosize mah="50vh">
          <TreeChoices current={tree} />
        </ScrollArea.Autosize>
        {canEdit && (
          <>
            <Menu.Divider />
            <Menu.Item leftSection={<Plus size={16} />} onClick={dialogs.add}>
              New tree
            </Menu.Item>
            <Menu.Item leftSection={<Pencil size={16} />} onClick={() => dialogs.rename(tree)}>
              Rename this tree
            </Menu.Item>
            <Menu.Item
              color="red"
              leftSection={<Trash2 size={16} />}
              onClick={() => dialogs.remove(tree, () => navigate(projectPath(id)))}
            >
              Delete this tree
            </Menu.Item>
          </>
        )}
      </Menu.Dropdown>
    </Menu>
  );
}

export function TreeLayout() {
  const { treeId = "" } = useParams();
  const { pathname } = useLocation();
  const { id } = useProjectStore().getState();
  const tree = useProject((state) => state.model.trees.get(treeId));
  const [showsScope, scope] = useDisclosure();
  useEffect(() => sessionStorage.setItem(lastTreeKey(id), treeId), [id, treeId]);

  if (!tree) {
    return (
      <NotFound
        title="There is no such tree"
        text="If it was deleted, the history has it."
        back={projectPath(id)}
      />
    );
  }
  return (
    <div className={classes.frame}>
      <div className={classes.treeBar}>
        <TreeMenu tree={tree} />
        <nav aria-label="Tree" className={classes.tabs}>
          <NavLink to={editorPath(id, treeId)} className={classes.tab}>
            Diagram
          </NavLink>
          <NavLink to={dashboardPath(id, treeId)} className={classes.tab}>
            Dashboard
          </NavLink>
          <NavLink to={measuresPath(id, treeId)} className={classes.tab}>
            Measures
          </NavLink>
        </nav>
        <Button
          variant="subtle"
          color="gray"
          size="compact-sm"
          fw={500}
          leftSection={<Target size={15} />}
          onClick={scope.open}
        >
          Scope and target
        </Button>
        <Modal title="Scope and target" size="xl" opened={showsScope} onClose={scope.close}>
          <TreeFields key={treeId} tree={tree} />
        </Modal>
      </div>
      {/* This is what scrolls, and each page begins at its top. */}
      <div key={pathname} className={classes.main}>
        <Outlet />
      </div>
    </div>
  );
}

/** Leads to the tree that was open last, or else to the first. */
export function FirstTree() {
  const { id, model } = useProject((state) => state);
  const tree = model.trees.get(sessionStorage.getItem(lastTreeKey(id)) ?? "") ?? model.trees.toArray()[0];
  if (tree) return <Redirect to={editorPath(id, tree.id)} />;
  return (
    <Page title="Trees">
      <EmptyState icon={Network} title="No trees yet" action={<NewTreeButton />}>
        A tree starts from the hazard to study, and works down to its causes.
      </EmptyState>
    </Page>
  );
}
