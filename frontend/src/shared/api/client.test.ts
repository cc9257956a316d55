import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { apiFetch, onSignedOut } from "./client";

const ADDRESS = "http://localhost/api/v1/projects/";

/** A server that gives these refusals, and then works. Returns the bodies that it was sent. */
function refusing(...codes: string[]): string[] {
  const bodies: string[] = [];
  vi.stubGlobal("fetch", async (request: Request) => {
    bodies.push(await request.text());
    const code = codes.shift();
    return code ? Response.json({ code, message: code }, { status: 503 }) : Response.json({});
  });
  return bodies;
}

async function outcome(init?: RequestInit) {
  let result: unknown;
  apiFetch(ADDRESS, init).then(
    (response) => (result = response.status),
    (error) => (result = error.code),
  );
  while (!result) await vi.advanceTimersByTimeAsync(100);
  return result;
}

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  vi.stubGlobal("document", { cookie: "" });
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("a write that did nothing is sent again, and nobody is signed out", async () => {
  const bodies = refusing("unavailable", "unavailable");
  const signedOut = vi.fn();
  onSignedOut(signedOut);
  expect(await outcome({ method: "POST", body: "dam" })).toBe(200);
  expect(bodies).toEqual(["dam", "dam", "dam"]);
  expect(signedOut).not.toHaveBeenCalled();
});

test("a write that may have taken effect is not sent again, but a read is", async () => {
  const bodies = refusing("interrupted", "interrupted");
  expect(await outcome({ method: "POST", body: "dam" })).toBe("interrupted");
  expect(bodies).toHaveLength(1);
  expect(await outcome()).toBe(200);
});

test("a long outage ends in its error", async () => {
  refusing(...Array(100).fill("unavailable"));
  expect(await outcome()).toBe("unavailable");
});
