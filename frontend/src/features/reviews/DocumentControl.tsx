import { Button, FileButton, Group, Image, Input } from "@mantine/core";
import { useRef } from "react";
import { api, apiFetch } from "../../shared/api/client";
import type { Schemas } from "../../shared/api/types";
import { inProject } from "../../shared/project/remote";
import { useProject } from "../../shared/project/useProject";
import { PAPERS } from "../../shared/report/papers";
import { Choice } from "../../shared/ui/Choice";
import { Loaded } from "../../shared/ui/Loading";
import { Section } from "../../shared/ui/Page";
import { TextField } from "../../shared/ui/TextField";
import { useControl, useReviewAction } from "./reviewQueries";

function Logo({ logo }: { logo: string | null }) {
  const id = useProject((state) => state.id);
  const canEdit = useProject((state) => state.canEdit);
  const forget = useRef<() => void>(null);
  const upload = useReviewAction(async (file: File) => {
    const body = new FormData();
    body.append("file", file);
    forget.current?.();
    return {
      data: await apiFetch(`/api/v1/projects/${id}/document-control/logo/`, { method: "POST", body }),
    };
  });
  const remove = useReviewAction(() =>
    api.DELETE("/api/v1/projects/{project_id}/document-control/logo/", { params: inProject(id) }),
  );
  if (!logo && !canEdit) return null;
  return (
    <Input.Wrapper
      label="Logo"
      labelElement="div"
      description={canEdit && "A PNG or JPEG picture of up to 1 MB."}
    >
      <Group gap="xs" mt={6}>
        {logo && <Image src={logo} alt="The company's logo" h={48} w="auto" fit="contain" bg="white" p={4} />}
        {canEdit && (
          <FileButton
            resetRef={forget}
            accept="image/png,image/jpeg"
            inputProps={{ "aria-label": "Logo file" }}
            onChange={(file) => file && upload.mutate(file)}
          >
            {(props) => (
              <Button {...props} variant="default" size="xs" loading={upload.isPending}>
                {logo ? "Replace the logo" : "Add a logo"}
              </Button>
            )}
          </FileButton>
        )}
        {canEdit && logo && (
          <Button variant="subtle" size="xs" onClick={() => remove.mutate()}>
            Remove it
          </Button>
        )}
      </Group>
    </Input.Wrapper>
  );
}

export function DocumentControl() {
  const id = useProject((state) => state.id);
  const readOnly = !useProject((state) => state.canEdit);
  const save = useReviewAction((body: Schemas["ControlUpdate"]) =>
    api.PATCH("/api/v1/projects/{project_id}/document-control/", { params: inProject(id), body }),
  );
  return (
    <Section
      title="Document control"
      description="The next issue carries these. Those that are out stay as they are."
    >
      <Loaded query={useControl()}>
        {(control) => (
          <>
            <Group align="flex-start">
              <TextField
                label="Company"
                flex="2 1 14rem"
                maxLength={200}
                readOnly={readOnly}
                value={control.company}
                onCommit={(company) => save.mutate({ company })}
              />
              <TextField
                label="Document number"
                flex="1 1 10rem"
                maxLength={100}
                readOnly={readOnly}
                value={control.number}
                onCommit={(number) => save.mutate({ number })}
              />
              <Choice
                label="Paper"
                w={120}
                readOnly={readOnly}
                options={PAPERS}
                value={control.paper}
                onChoose={(paper) => save.mutate({ paper })}
              />
            </Group>
            <Logo logo={control.logo} />
          </>
        )}
      </Loaded>
    </Section>
  );
}
