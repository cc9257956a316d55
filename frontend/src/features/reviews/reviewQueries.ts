import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { currentPath } from "../../shared/project/paths";
import { inProject } from "../../shared/project/remote";
import { liveKey } from "../../shared/project/useOpenProject";
import { useProject } from "../../shared/project/useProject";
import { useAction } from "../../shared/ui/useAction";

export type Review = Schemas["ReviewDetail"];
export type ReviewEntry = Schemas["ReviewEntry"];
export type Approval = Schemas["Approval"];

export const REVIEWS_ON_A_PAGE = 20;

const WHILE_WORKING_MS = 1000;
// A lost notice must not leave "approved" on show, and nothing announces that an account was shut out.
const AT_REST_MS = 30_000;

export const reviewsPath = (projectId: string) => `${currentPath(projectId)}/reviews`;
export const reviewPath = (projectId: string, id: string) => `${reviewsPath(projectId)}/${id}`;
export const inReview = (id: string) => ({ path: { review_id: id } });

export const isUnderWay = ({ status }: Pick<Review, "status">) =>
  status === "open" || status === "changes-requested";

export const isWorking = (job: Schemas["JobState"] | null | undefined) =>
  job?.status === "queued" || job?.status === "running";

function useKey() {
  const id = useProject((state) => state.id);
  return [id, liveKey(id, "reviews")] as const;
}

export function useReviews(page: number) {
  const [id, key] = useKey();
  const query = { offset: (page - 1) * REVIEWS_ON_A_PAGE, limit: REVIEWS_ON_A_PAGE };
  return useQuery({
    queryKey: [...key, "list", page],
    queryFn: () =>
      unwrap(api.GET("/api/v1/projects/{project_id}/reviews/", { params: { ...inProject(id), query } })),
    refetchInterval: AT_REST_MS,
  });
}

export function useReview(reviewId: string) {
  const [, key] = useKey();
  return useQuery({
    queryKey: [...key, "one", reviewId],
    queryFn: () =>
      unwrap(api.GET("/api/v1/reviews/{review_id}/", { params: inReview(reviewId) })) as Promise<Review>,
    refetchInterval: ({ state: { data } }) =>
      isWorking(data?.figures) || isWorking(data?.printing) ? WHILE_WORKING_MS : AT_REST_MS,
  });
}

export function useApproval() {
  const [id, key] = useKey();
  return useQuery({
    queryKey: [...key, "approval"],
    queryFn: () => unwrap(api.GET("/api/v1/projects/{project_id}/approval/", { params: inProject(id) })),
    refetchInterval: AT_REST_MS,
  });
}

export function useControl() {
  const [id, key] = useKey();
  return useQuery({
    queryKey: [...key, "control"],
    queryFn: () =>
      unwrap(api.GET("/api/v1/projects/{project_id}/document-control/", { params: inProject(id) })),
  });
}

/** As `useAction`. All that is shown of the project's reviews is fetched again after it. */
export function useReviewAction<Data, Input = void>(
  call: (input: Input) => Promise<{ data?: Data }>,
  quiet = false,
) {
  return useAction(call, { refresh: useKey()[1], quiet });
}

export const useRetry = ({ id }: Review) =>
  useReviewAction(() => api.POST("/api/v1/reviews/{review_id}/retry/", { params: inReview(id) }));
