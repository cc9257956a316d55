import { useQuery, useQueryClient } from "@tanstack/react-query";
import { useEffect } from "react";
import { useAccount } from "../api/account";
import { INBOX } from "../api/inbox";
import { notifyError } from "../ui/notify";
import { KeptSteps } from "./keptSteps";
import { Outbox } from "./outbox";
import { remoteOf } from "./remote";
import { connect } from "./socket";
import { ProjectStore } from "./store";

/** The key of a list that the socket keeps fresh. */
export const liveKey = (projectId: string, topic?: string) => ["live", projectId, ...(topic ? [topic] : [])];

/** Loads a project, and keeps it in step with the server while the component is shown. */
export function useOpenProject(projectId: string) {
  const userId = useAccount().id;
  const client = useQueryClient();
  const query = useQuery({
    queryKey: ["store", projectId],
    async queryFn() {
      const remote = remoteOf(projectId);
      const snapshot = await remote.load();
      const outbox = new Outbox(localStorage, userId, snapshot.id);
      return new ProjectStore(snapshot, {
        remote,
        outbox,
        keptSteps: new KeptSteps(sessionStorage, userId, snapshot.id),
        report: (title, error) => notifyError(error, title),
      });
    },
    staleTime: "static",
    gcTime: 0,
    structuralSharing: false,
  });

  const store = query.data;
  useEffect(() => {
    if (!store) return;
    const { id } = store.getState();
    function refresh(topic?: string) {
      client.invalidateQueries({ queryKey: liveKey(id, topic) });
      client.invalidateQueries({ queryKey: INBOX });
    }
    const disconnect = connect(store, remoteOf(id), { userId, onNotice: refresh });
    store.start();
    return () => {
      store.stop();
      disconnect();
    };
  }, [store, client, userId]);
  return query;
}
