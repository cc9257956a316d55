import { ModalsProvider } from "@mantine/modals";
import type { ComponentType } from "react";
import { createBrowserRouter, Outlet } from "react-router";
import { SignedIn } from "../features/account/SignedIn";
import { Loading } from "../shared/ui/Loading";
import { NotFound } from "../shared/ui/NotFound";
import { Redirect } from "../shared/ui/Redirect";
import { Crashed } from "./Crashed";
import { eventTreeRoutes } from "./eventTreeRoutes";
import { Frame } from "./frame/Frame";
import { ProjectLayout } from "./frame/ProjectLayout";
import { FirstTree, TreeLayout } from "./frame/TreeLayout";
import { Unreachable } from "./Unreachable";

/** A page whose script is fetched when its address is first opened. */
function page(path: string, load: () => Promise<{ default: ComponentType }>) {
  const fetchPage = () =>
    load().then(
      (loaded) => loaded.default,
      () => Unreachable,
    );
  // Not `lazy: { Component }`: the router empties that object, and a page may stand in two routes.
  return { path, lazy: async () => ({ Component: await fetchPage() }), ErrorBoundary: Crashed };
}

const editor = () => import("./pages/editor");

// This address leads to the editor once the project is loaded. The script need not wait for that.
if (/^\/projects\/[^/]+\/trees\/?$/.test(location.pathname)) editor().catch(() => {});

const treePages = [
  { index: true, element: <Redirect to="edit" /> },
  page("edit", editor),
  page("dashboard", () => import("./pages/dashboard")),
  page("measures", () => import("../features/measures/MeasuresPage")),
];

/** These show the model and its figures, and so serve an old revision too. */
const modelPages = [
  { path: "trees", Component: FirstTree },
  { path: "trees/:treeId", Component: TreeLayout, children: treePages },
  ...eventTreeRoutes(page),
  page("events", () => import("../features/sheet/SheetPage")),
  page("limit-states", () => import("../features/limit-states/LimitStatesPage")),
  page("data/:topic?", () => import("./pages/data")),
];

const revisionPages = [
  page("", () => import("../features/history/RevisionPage")),
  ...modelPages,
  page("*", () => import("./revision/NotInRevision")),
];

const projectPages = [
  page("", () => import("./pages/overview")),
  ...modelPages,
  page("library", () => import("../features/libraries/LinksPage")),
  page("settings", () => import("../features/libraries/LibrarySettingsPage")),
  page("runs", () => import("../features/runs/RunsPage")),
  page("runs/:runId", () => import("./pages/storedRun")),
  page("comments", () => import("../features/comments/CommentsPage")),
  page("reviews", () => import("../features/reviews/ReviewsPage")),
  page("reviews/:reviewId", () => import("./pages/review")),
  page("history", () => import("../features/history/HistoryPage")),
  page("history/compare", () => import("../features/history/ComparisonPage")),
  page("members", () => import("../features/members/MembersPage")),
  page("import", () => import("../features/exchange/ImportPage")),
];

const framedPages = [
  page("", () => import("./pages/start")),
  page("import", () => import("../features/exchange/ImportPage")),
  page("settings", () => import("../features/account/SettingsPage")),
  page("inbox", () => import("../features/inbox/InboxPage")),
  page("administration/:topic?", () => import("./pages/administration")),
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
      page("welcome", () => import("../features/account/FirstAccountPage")),
      page("reset", () => import("../features/account/ResetPage")),
      page("invitation", () => import("../features/account/InvitationPage")),
      page("sign-on", () => import("../features/account/SignOnPage")),
      page("link", () => import("../features/account/LinkPage")),
      page("enter", () => import("../features/account/EnterPage")),
      {
        Component: SignedIn,
        children: [
          { path: "projects/:projectId", Component: ProjectLayout, children: projectPages },
          page("verify", () => import("../features/account/VerifyPage")),
          {
            ...page("projects/:projectId/revisions/:revision", () => import("./revision/RevisionLayout")),
            children: revisionPages,
          },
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
