import createClient from "openapi-fetch";
import type { paths } from "./schema";
import type { Fault, Schemas } from "./types";

export class ApiError extends Error {
  /** `status` is 0 where no answer came. */
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly faults: Fault[] = [],
    readonly conflicts: Schemas["Conflict"][] = [],
  ) {
    super(message);
  }

  /** The request may or may not have been carried out, and trying again later can help. */
  get isTransient(): boolean {
    return [0, 408, 429, 502, 503, 504].includes(this.status);
  }
}

export function asApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  return new ApiError(400, "error", error instanceof Error ? error.message : String(error));
}

const signOutListeners = new Set<() => void>();

/** Calls the listener whenever the server says that nobody is signed in. */
export function onSignedOut(listener: () => void): () => void {
  signOutListeners.add(listener);
  return () => signOutListeners.delete(listener);
}

async function errorOf(response: Response): Promise<ApiError> {
  const body = await response.json().catch(() => ({}));
  const message = body.message ?? `The server answered with status ${response.status}. Try again.`;
  return new ApiError(response.status, body.code ?? "error", message, body.faults, body.conflicts);
}

const OUTAGE_PAUSE = 1000;
const OUTAGE_TRIES = 15;

/**
 * `fetch` with the session's CSRF token. Anything but success throws an ApiError.
 *
 * It sits out a restart of the database. A write is sent again only if the server says that it did nothing.
 */
export async function apiFetch(input: string | Request, init?: RequestInit): Promise<Response> {
  const request = new Request(input, init);
  const isSafeToRepeat = ({ code }: ApiError) =>
    code === "unavailable" || (code === "interrupted" && request.method === "GET");
  for (let tries = 1; ; tries++) {
    try {
      return await fetchOnce(request.clone());
    } catch (error) {
      if (tries === OUTAGE_TRIES || !(error instanceof ApiError && isSafeToRepeat(error))) throw error;
    }
    await new Promise((resume) => setTimeout(resume, OUTAGE_PAUSE));
  }
}

/** For a caller that tries again by itself. */
export async function fetchOnce(request: Request): Promise<Response> {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
  if (token) request.headers.set("X-CSRFToken", token);
  const response = await fetch(request).catch((error) => {
    if (error.name === "AbortError") throw error;
    throw new ApiError(0, "offline", "The server cannot be reached. Check the connection.");
  });
  if (response.ok) return response;
  if (response.status === 401) for (const listener of signOutListeners) listener();
  throw await errorOf(response);
}

export const api = createClient<paths>({ fetch: apiFetch });

export async function unwrap<Data>(call: Promise<{ data?: Data }>): Promise<Data> {
  try {
    return (await call).data as Data;
  } catch (error) {
    if (error instanceof TypeError || error instanceof SyntaxError) {
      throw new ApiError(0, "offline", "The server's answer broke off. Check the connection.");
    }
    throw error;
  }
}
