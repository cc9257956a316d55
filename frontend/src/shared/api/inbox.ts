import { useQuery } from "@tanstack/react-query";
import { api, unwrap } from "./client";

export const INBOX = ["inbox"];
export const MAIL_STATE = ["mail"];

/** Whether the server sends mail, and whether this user gets it. */
export function useMailState() {
  return useQuery({ queryKey: MAIL_STATE, queryFn: () => unwrap(api.GET("/api/v1/inbox/mail/")) });
}
