import { ModalsProvider } from "@mantine/modals";
import type { ComponentType } from "react";
import { createBrowserRouter, Navigate, Outlet } from "react-router";
import { SignedIn } from "../account/SignedIn";
import { Frame } from "../layout/Frame";
import { ProjectLayout } from "../layout/ProjectLayout";
import { FirstTree, TreeLayout } from "../layout/TreeLayout";
import { Loading } from "../ui/Loading";
import { Crashed, NotFound } from "./Mishap";

/** A page whose script is fetched when its address is first opened. */
function page(path: string, load: () => Promise<{ default: ComponentType }>) {
  return { path, lazy: { Component: async () => (await load()).default }, ErrorBoundary: Crashed };
}

const treePages = [
  { index: true, element: <Navigate to="edit" replace /> },
  page("edit", () => import("../editor/EditorPage")),
  page("dashboard", () => import("../dashboard/TreeDashboardPage")),
  page("measures", () => import("../measures/MeasuresPage")),
];

const projectPages = [
  page("", () => import("../dashboard/OverviewPage")),
  { path: "trees", Component: FirstTree },
  { path: "trees/:treeId", Component: TreeLayout, children: treePages },
  page("events", () => import("../sheet/SheetPage")),
  page("limit-states", () => import("../limit-states/LimitStatesPage")),
  page("data/:topic?", () => import("../data/DataPage")),
  page("runs", () => import("../runs/RunsPage")),
  page("comments", () => import("../comments/CommentsPage")),
  page("history", () => import("../history/HistoryPage")),
  page("history/compare", () => import("../history/ComparisonPage")),
  page("members", () => import("../members/MembersPage")),
  page("import", () => import("../exchange/ImportPage")),
];

const framedPages = [
  page("", () => import("../start/StartPage")),
  page("import", () => import("../exchange/ImportPage")),
  page("settings", () => import("../account/SettingsPage")),
  { path: "*", element: <NotFound /> },
];

function Root() {
  return (
    <ModalsProvider>
      <Outlet />
    </ModalsProvider>
  );
}

export const router = createBrowserRouter([
  {
    Component: Root,
    ErrorBoundary: Crashed,
    HydrateFallback: Loading,
    children: [
      page("welcome", () => import("../account/FirstAccountPage")),
      page("reset", () => import("../account/ResetPage")),
      page("invitation", () => import("../members/InvitationPage")),
      {
        Component: SignedIn,
        children: [
          { path: "projects/:projectId", Component: ProjectLayout, children: projectPages },
          {
            element: (
              <Frame>
                <Outlet />
              </Frame>
            ),
            children: framedPages,
          },
        ],
      },
    ],
  },
]);
