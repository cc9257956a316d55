/**
 * One open project.
 *
 * The pages see the server's model with the user's unconfirmed edits laid over it. Edits and undos
 * go out one at a time and in order, each with a key, so that sending one again does no harm.
 */

import { createStore, type StoreApi } from "zustand/vanilla";
import { type ApiError, asApiError } from "../api/client";
import type { Fault, Role } from "../api/types";
import { randomId } from "../model/freshIds";
import { forecast, type Operation, partKey, targetOf } from "../model/operations";
import { keepIdentity, type ProjectModel } from "../model/projectModel";
import { type Conflict, conflictOf, uncontested, updatesMissingPart } from "./conflicts";
import type { KeptSteps } from "./keptSteps";
import type { Edit, Outbox } from "./outbox";
import { type Change, type Remote, Replica, type Snapshot } from "./replica";

export interface Colleague {
  user: { id: number; name: string };
  selection: readonly string[];
}

export interface ProjectState {
  id: string;
  /** A library of failure data is a project whose events are its entries. */
  isLibrary: boolean;
  role: Role;
  canEdit: boolean;
  canComment: boolean;
  model: ProjectModel;
  /** The last revision that the server confirmed. `model` is ahead of it by `pending` edits. */
  revision: number;
  pending: number;
  /** It stays at its revision, whatever becomes of the project. */
  isFrozen?: boolean;
  /** Whether some unconfirmed edit would not survive a reload. */
  atRisk: boolean;
  /** "closed" is final: the project was deleted, or the user removed from it. */
  connection: "connecting" | "online" | "offline" | "closed";
  people: readonly Colleague[];
  selection: readonly string[];
  /** An event's id → who has just changed it from another page. */
  justChanged: ReadonlyMap<string, Colleague["user"]>;
  canUndo: boolean;
  canRedo: boolean;
  conflicts: readonly Conflict[];
}

export type Outcome =
  { ok: true; revision: number } | { ok: false; code: string; message: string; faults: Fault[] };

/** One gesture, or one undo of it. It has a revision once the server has applied it. */
interface Step {
  revision?: number;
  /** For an edit that was undone before it was ever sent: what a redo submits. */
  unsent?: Edit;
}

type Request = { key: string; step: Step; settle(outcome: Outcome): void } & (
  | { edit: Edit; quiet: boolean; isKept: boolean }
  | { undoes: Step; verb: "undo" | "redo" }
);

export interface Surroundings {
  remote: Remote;
  outbox: Outbox;
  keptSteps?: KeptSteps;
  /** Tells the user why something was refused. */
  report(title: string, error: ApiError): void;
}

const RETRY_DELAYS = [500, 1000, 2000, 4000, 8000];
const JUST_CHANGED_MILLISECONDS = 6000;

/** A lapsed session leaves an edit as valid as a lost connection does. */
const isWorthRetrying = (error: ApiError, failures: number) =>
  error.isTransient ||
  error.status === 401 ||
  error.code === "csrf" ||
  (error.status === 500 && failures < 3);

function rightsOf(role: Role) {
  return { role, canEdit: role === "owner" || role === "editor", canComment: role !== "viewer" };
}

export class ProjectStore {
  readonly getState: () => ProjectState;
  readonly getInitialState: () => ProjectState;
  readonly subscribe: StoreApi<ProjectState>["subscribe"];
  private readonly setState: (state: Partial<ProjectState>) => void;

  private readonly replica: Replica;
  private readonly client = randomId("page", 8);
  private queue: Request[] = [];
  private steps: Record<"undo" | "redo", Step[]> = { undo: [], redo: [] };
  /** Requests that have had to wait. The field that they were typed in may be long gone. */
  private readonly delayed = new WeakSet<Request>();
  private socket: ProjectState["connection"] = "connecting";
  private isRunning = false;
  private isSyncing = false;
  private failures = 0;
  private retry: ReturnType<typeof setTimeout> | undefined;
  private lastOrder = 0;

  constructor(
    snapshot: Snapshot,
    private readonly surroundings: Surroundings,
  ) {
    this.replica = new Replica(snapshot, surroundings.remote, (change) => this.onConfirmed(change));
    const store = createStore<ProjectState>(() => ({
      id: snapshot.id,
      isLibrary: Boolean(snapshot.is_library),
      ...rightsOf(snapshot.role),
      model: this.replica.model,
      revision: snapshot.revision,
      pending: 0,
      atRisk: false,
      connection: "connecting",
      people: [],
      selection: [],
      justChanged: new Map(),
      canUndo: false,
      canRedo: false,
      conflicts: [],
    }));
    ({ getState: this.getState, getInitialState: this.getInitialState } = store);
    ({ subscribe: this.subscribe, setState: this.setState } = store);
    const { undo = [], redo = [] } = surroundings.keptSteps?.read(snapshot.revision) ?? {};
    const asStep = (revision: number) => ({ revision });
    this.steps = { undo: undo.map(asStep), redo: redo.map(asStep) };
    for (const edit of surroundings.outbox.read()) this.enqueueEdit(edit, false);
    for (const request of this.queue) this.delayed.add(request);
    this.publish();
  }

  /** Nothing is sent before `start`. After `stop` the queue gets one more try; the rest stays in the outbox. */
  start(): void {
    this.isRunning = true;
    this.sync();
  }

  stop(): void {
    // Fields commit as they leave the page, which can be just after this call.
    queueMicrotask(() => this.sync(true));
    this.isRunning = false;
    clearTimeout(this.retry);
  }

  /** Shows a change at once and sends it. `base` is the revision on which the user decided on it. */
  submit = (operations: readonly Operation[], { quiet = false, base = this.replica.revision } = {}) => {
    if (operations.length === 0)
      return Promise.resolve<Outcome>({ ok: true, revision: this.replica.revision });
    // An unconfirmed edit hides what others have since done to its parts, so that is still unseen.
    const parts = new Set(operations.map((operation) => partKey(targetOf(operation))));
    const hiding = this.edits().find((edit) =>
      edit.operations.some((each) => parts.has(partKey(targetOf(each)))),
    );
    const edit: Edit = {
      key: randomId("edit", 12),
      base: Math.min(base, hiding?.base ?? base),
      client: hiding?.client ?? this.client,
      operations,
      order: this.nextOrder(),
    };
    const outcome = this.enqueueEdit(edit, quiet);
    this.publish(forecast(this.getState().model, operations));
    this.sync();
    return outcome;
  };

  /** Stands for what `undo` would take back. */
  get lastStep(): object | undefined {
    return this.isRunning ? this.steps.undo.at(-1) : undefined;
  }

  undo = () => this.takeBack("undo", "redo");

  redo = () => this.takeBack("redo", "undo");

  select = (selection: readonly string[]) => {
    if (selection.join("\n") !== this.getState().selection.join("\n")) this.setState({ selection });
  };

  /** Takes in a change that the user made by another route, such as a restore, as an undo step. */
  adopt = (revision: number) => {
    this.newStep({ revision });
    this.publish();
    this.hearOf(revision);
  };

  resolve(conflict: Conflict, choice: "mine" | "theirs"): void {
    this.setState({ conflicts: this.getState().conflicts.filter((each) => each !== conflict) });
    if (choice === "mine")
      this.submit(conflict.edit.operations, { base: conflict.insistAt ?? conflict.edit.base });
    else this.submit(uncontested(conflict), { base: conflict.edit.base });
    this.surroundings.outbox.drop(conflict.edit.key);
  }

  receive(change: Change): void {
    this.replica.receive(change);
    if (this.replica.isBehind) this.sync();
  }

  hearOf(revision: number): void {
    this.replica.hearOf(revision);
    if (this.replica.isBehind) this.sync();
  }

  /** For a server that reports an earlier revision than it once confirmed. */
  async startOver(): Promise<void> {
    await this.replica.reload();
    this.steps = { undo: [], redo: [] };
    this.publish();
  }

  setRole(role: Role): void {
    if (role === this.getState().role) return;
    this.setState(rightsOf(role));
    this.publish();
  }

  setPeople(people: readonly Colleague[]): void {
    this.setState({ people });
  }

  setSocket(socket: ProjectState["connection"]): void {
    this.socket = socket;
    if (socket !== "online") this.setPeople([]);
    this.publish(this.getState().model);
    if (socket === "online") this.sync();
  }

  private edits(): Edit[] {
    return this.queue.flatMap((request) => ("edit" in request ? request.edit : []));
  }

  private nextOrder(): number {
    this.lastOrder = Math.max(Date.now(), this.lastOrder + 1);
    return this.lastOrder;
  }

  private newStep(step: Step = {}): Step {
    this.steps = { undo: [...this.steps.undo, step], redo: [] };
    return step;
  }

  private enqueueEdit(edit: Edit, quiet: boolean, step = this.newStep()): Promise<Outcome> {
    const isKept = this.surroundings.outbox.keep(edit);
    return new Promise((settle) => this.queue.push({ key: edit.key, step, settle, edit, quiet, isKept }));
  }

  private takeBack(verb: "undo" | "redo", opposite: "undo" | "redo"): Promise<Outcome> {
    const undoes = this.getState().canEdit ? this.steps[verb].pop() : undefined;
    if (!undoes)
      return Promise.resolve({ ok: false, code: "empty", message: `Nothing to ${verb}.`, faults: [] });
    const step: Step = {};
    this.steps[opposite].push(step);
    const last = this.queue.at(-1);
    // Only the head of the queue can have reached the server, unless a former page sent it.
    if (
      last?.step === undoes &&
      "edit" in last &&
      last !== this.queue[0] &&
      last.edit.client === this.client
    ) {
      step.unsent = last.edit;
      this.surroundings.outbox.drop(last.key);
      this.queue.pop();
      this.publish();
      const outcome: Outcome = { ok: true, revision: this.replica.revision };
      last.settle(outcome);
      return Promise.resolve(outcome);
    }
    if (undoes.unsent) {
      const outcome = this.enqueueEdit({ ...undoes.unsent, order: this.nextOrder() }, false, step);
      this.publish();
      this.sync();
      return outcome;
    }
    return new Promise((settle) => {
      this.queue.push({ key: randomId(verb, 12), step, settle, undoes, verb });
      this.publish(this.getState().model);
      this.sync();
    });
  }

  private publish(model = this.rebased()): void {
    const { canEdit } = this.getState();
    const confirmed = (steps: Step[]) => steps.flatMap((step) => step.revision ?? []);
    this.surroundings.keptSteps?.keep({ undo: confirmed(this.steps.undo), redo: confirmed(this.steps.redo) });
    const isCutOff = this.failures > 0 && this.socket !== "closed";
    this.setState({
      model,
      revision: this.replica.revision,
      pending: this.queue.length,
      atRisk: this.queue.some((request) => !("edit" in request && request.isKept)),
      connection: isCutOff ? "offline" : this.socket,
      canUndo: canEdit && this.steps.undo.length > 0,
      canRedo: canEdit && this.steps.redo.length > 0,
    });
  }

  private rebased(): ProjectModel {
    const edits = this.edits();
    const expected = edits.reduce((model, edit) => forecast(model, edit.operations), this.replica.model);
    const model = keepIdentity(this.getState().model, expected);
    // The two are equal, and sharing one object keeps the next comparison short.
    if (edits.length === 0) this.replica.model = model;
    return model;
  }

  private onConfirmed(change?: Change): void {
    const own = change && this.queue.find((request) => request.key === change.key);
    if (own) this.confirm(own, change.revision);
    else if (change?.author) this.markChanged(change);
    this.publish();
  }

  private markChanged({ patch, author }: Change): void {
    const user = { ...author };
    const marks = (patch.events ?? []).map(({ id }) => [id, user] as const);
    if (!marks.length) return;
    this.setState({ justChanged: new Map([...this.getState().justChanged, ...marks]) });
    setTimeout(() => {
      const later = [...this.getState().justChanged].filter(([, each]) => each !== user);
      this.setState({ justChanged: new Map(later) });
    }, JUST_CHANGED_MILLISECONDS);
  }

  private confirm(request: Request, revision: number): void {
    request.step.revision = revision;
    this.queue = this.queue.filter((each) => each !== request);
    this.surroundings.outbox.drop(request.key);
    request.settle({ ok: true, revision });
  }

  /** Catches up with the server and sends the queue, until there is nothing to do or the server is out of reach. */
  private async sync(isDue = this.isRunning): Promise<void> {
    if (this.isSyncing || !isDue) return;
    this.isSyncing = true;
    clearTimeout(this.retry);
    try {
      while (this.replica.isBehind || this.queue[0]) {
        if (this.replica.isBehind) await this.replica.catchUp();
        else await this.send(this.queue[0] as Request);
        this.failures = 0;
      }
      this.failures = 0;
    } catch {
      for (const request of this.queue) this.delayed.add(request);
      const delay = RETRY_DELAYS[Math.min(this.failures, RETRY_DELAYS.length - 1)];
      this.failures += 1;
      if (this.socket !== "closed") this.retry = setTimeout(() => this.sync(), delay);
    }
    this.isSyncing = false;
    this.publish(this.getState().model);
  }

  private async send(request: Request): Promise<void> {
    const { remote } = this.surroundings;
    let change: Change;
    try {
      if ("edit" in request) change = await remote.send(request.edit);
      else if (request.undoes.revision)
        change = await remote.undo(request.undoes.revision, request.key, this.client);
      else return this.withdraw(request, asApiError("The edit was never saved."));
    } catch (thrown) {
      const error = asApiError(thrown);
      if (isWorthRetrying(error, this.failures)) throw error;
      return this.refuse(request, error);
    }
    this.replica.receive(change);
    // An edit from before a reload may be part of the snapshot already.
    if (change.revision <= this.replica.revision && this.queue.includes(request)) {
      this.confirm(request, change.revision);
      this.publish();
    }
  }

  private refuse(request: Request, error: ApiError): void {
    if (!this.queue.includes(request)) return;
    for (const { revision } of error.conflicts) this.replica.hearOf(revision);
    // A field holds on to a value that is merely invalid, as long as that field is still there.
    const isHeld = (edit: Edit) =>
      error.status === 400 && !this.delayed.has(request) && !updatesMissingPart(edit, this.replica.model);
    const conflict =
      "edit" in request && !isHeld(request.edit) && conflictOf(request.edit, error, this.replica.model);
    if (conflict) {
      // It stays in the outbox, so that a reload brings the question back.
      this.setState({ conflicts: [...this.getState().conflicts, conflict] });
    } else {
      this.surroundings.outbox.drop(request.key);
      if (!("edit" in request)) this.surroundings.report(`Cannot ${request.verb}`, error);
      else if (!request.quiet) this.surroundings.report("The edit was not saved", error);
    }
    this.withdraw(request, error, conflict ? "conflict" : "refused");
  }

  private withdraw(request: Request, { message, faults }: ApiError, code = "refused"): void {
    this.queue = this.queue.filter((each) => each !== request);
    const without = (steps: Step[]) => steps.filter((step) => step !== request.step);
    this.steps = { undo: without(this.steps.undo), redo: without(this.steps.redo) };
    this.publish();
    request.settle({ ok: false, code, message, faults });
  }
}
