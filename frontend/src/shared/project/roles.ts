import type { Role } from "../api/types";

export const ROLES: Record<Role, string> = {
  owner: "Owner",
  editor: "Editor",
  reviewer: "Reviewer",
  viewer: "Viewer",
};

export const ROLE_MEANINGS: Record<Role, string> = {
  owner: "An owner edits, manages the members, and can delete the project.",
  editor: "An editor changes the model and comments.",
  reviewer: "A reviewer reads, comments, and approves when asked to.",
  viewer: "A viewer reads.",
};
