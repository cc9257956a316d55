/** The project's limit states, and what the server makes of its variables and formulas. */

import { useDebouncedValue } from "@mantine/hooks";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { api, unwrap } from "../../shared/api/client";
import type { ModelEvent, Schemas } from "../../shared/api/types";
import { isLimitState } from "../../shared/model/eventTypes";
import type { ProjectModel } from "../../shared/model/projectModel";
import { useProject } from "../../shared/project/useProject";

const TYPING_PAUSE = 250;

export interface Physics {
  preview: Schemas["PhysicsPreview"] | undefined;
  /** Whether the model has changed since the preview. */
  stale: boolean;
  error: unknown;
}

export function usePhysics(): Physics {
  const project_id = useProject((state) => state.id);
  const revision = useProject((state) => state.revision);
  const unsaved = useProject((state) => state.pending > 0);
  const { data, isPlaceholderData, error } = useQuery({
    queryKey: ["physics", project_id, revision],
    queryFn: () =>
      unwrap(
        api.GET("/api/v1/projects/{project_id}/physics/", {
          params: { path: { project_id }, query: { revision } },
        }),
      ),
    placeholderData: keepPreviousData,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 10_000,
  });
  return { preview: data as Physics["preview"], stale: isPlaceholderData || unsaved, error };
}

/** The check of the text as it was at the last pause in typing, together with that text. */
export function useFormulaCheck(text: string, enabled: boolean, definition?: string) {
  const project_id = useProject((state) => state.id);
  const revision = useProject((state) => state.revision);
  const [formula] = useDebouncedValue(text, TYPING_PAUSE);
  const wanted = enabled && formula.trim() !== "";
  const { data } = useQuery({
    queryKey: ["formula", project_id, revision, formula, definition],
    queryFn: async () => {
      const request = { params: { path: { project_id } }, body: { formula, definition } };
      return {
        formula,
        ...(await unwrap(api.POST("/api/v1/projects/{project_id}/physics/formula/", request))),
      };
    },
    enabled: wanted,
    placeholderData: keepPreviousData,
    staleTime: Number.POSITIVE_INFINITY,
    gcTime: 10_000,
  });
  return wanted ? data : undefined;
}

export function useLimitStates(): ModelEvent[] {
  const events = useProject((state) => state.model.events);
  return useMemo(() => events.toArray().filter(isLimitState), [events]);
}

/** The trees that have one of these events below their top. */
export function treesAbove(model: ProjectModel, events: readonly ModelEvent[]) {
  const above = new Set(events.map((event) => event.id));
  for (const id of above) for (const parent of model.parents.get(id) ?? []) above.add(parent);
  return model.trees.toArray().filter((tree) => above.has(tree.top));
}
