import type { ComponentType } from "react";
import type { RouteObject } from "react-router";
import { Redirect } from "../shared/ui/Redirect";

type LazyPage = (path: string, load: () => Promise<{ default: ComponentType }>) => RouteObject;

const leadingTo = (path: string) => ({ index: true, element: <Redirect to={path} /> });

/** The pages of a project's event trees and consequences. */
export const eventTreeRoutes = (page: LazyPage) =>
  [
    page("event-trees", () => import("./pages/eventTrees")),
    {
      ...page("event-trees/:eventTreeId", () => import("./pages/eventTreeLayout")),
      children: [
        leadingTo("edit"),
        page("edit", () => import("./pages/eventTreeEditor")),
        page("bow-tie", () => import("../features/event-trees/bow-tie/BowTiePage")),
        page("lopa", () => import("../features/event-trees/lopa/LopaPage")),
      ],
    },
    page("risk", () => import("./pages/risk")),
    {
      ...page("risk/:consequenceId", () => import("./pages/consequenceLayout")),
      children: [
        leadingTo("dashboard"),
        page("dashboard", () => import("./pages/consequenceDashboard")),
        page("measures", () => import("./pages/consequenceMeasures")),
      ],
    },
  ] as RouteObject[];
