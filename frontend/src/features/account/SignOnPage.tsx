import { Button } from "@mantine/core";
import { useEffect, useRef } from "react";
import { useSearchParams } from "react-router";
import { api } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { ErrorNotice } from "../../shared/ui/ErrorNotice";
import { Loading } from "../../shared/ui/Loading";
import { useAction } from "../../shared/ui/useAction";
import { Doorway } from "./Doorway";
import { comeBack } from "./departure";

/** Where the provider sends the browser back. */
export default function SignOnPage() {
  const [query] = useSearchParams();
  const { mutate, error, isSuccess } = useAction(
    (body: Schemas["ProviderAnswer"]) => api.POST("/api/v1/sign-on/answer/", { body }),
    { quiet: true },
  );
  // The answer can be used only once.
  const isSent = useRef(false);
  useEffect(() => {
    if (!isSent.current) mutate({ state: query.get("state") ?? "", code: query.get("code") ?? "" });
    isSent.current = true;
  }, [mutate, query]);
  useEffect(() => {
    if (isSuccess) comeBack();
  }, [isSuccess]);

  if (!error) return <Loading />;
  return (
    <Doorway title="Single sign-on did not succeed">
      <ErrorNotice error={error} />
      <Button variant="default" onClick={comeBack}>
        Go back
      </Button>
    </Doorway>
  );
}
