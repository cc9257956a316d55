const MAX_RECENT = 512;

/** A base → a test → the ids that pass it. */
const PASSING = new WeakMap<object, WeakMap<object, string[]>>();

/**
 * An immutable map by id, in order of insertion.
 *
 * Versions share one large `base`, and each copies only its `recent` changes. An edit therefore
 * costs the same among 50,000 events as among 500.
 */
export class Table<T> {
  private array: readonly T[] | undefined;

  private constructor(
    private readonly base: ReadonlyMap<string, T>,
    private readonly recent: ReadonlyMap<string, T | undefined>,
    readonly size: number,
  ) {}

  static of<T>(entries: Iterable<readonly [string, T]> = []): Table<T> {
    const base = new Map(entries);
    return new Table(base, new Map(), base.size);
  }

  get(id: string): T | undefined {
    return this.recent.has(id) ? this.recent.get(id) : this.base.get(id);
  }

  has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  *entries(): Generator<[string, T]> {
    for (const [id, stored] of this.base) {
      const value = this.recent.has(id) ? this.recent.get(id) : stored;
      if (value !== undefined) yield [id, value];
    }
    for (const [id, value] of this.recent) if (value !== undefined && !this.base.has(id)) yield [id, value];
  }

  *keys(): Generator<string> {
    for (const [id] of this.entries()) yield id;
  }

  *values(): Generator<T> {
    for (const [, value] of this.entries()) yield value;
  }

  /** The same array on every call, so a selector can return it. */
  toArray(): readonly T[] {
    this.array ??= [...this.values()];
    return this.array;
  }

  /** Pass the same function each time: the base is then gone through only once. */
  some(test: (value: T) => boolean): boolean {
    const known = PASSING.get(this.base) ?? new WeakMap<object, string[]>();
    const passing = known.get(test) ?? [...this.base.keys()].filter((id) => test(this.base.get(id) as T));
    PASSING.set(this.base, known.set(test, passing));
    return (
      passing.some((id) => !this.recent.has(id)) ||
      [...this.recent.values()].some((value) => value !== undefined && test(value))
    );
  }

  /** A version with these values. `undefined` removes an id. */
  with(changes: ReadonlyMap<string, T | undefined>): Table<T> {
    const real = [...changes].filter(([id, value]) => value !== this.get(id));
    if (real.length === 0) return this;
    // An id that comes back belongs at the end, not where the base has it.
    if (real.some(([id]) => this.base.has(id) && !this.has(id)))
      return Table.of(this.entries()).with(changes);
    const recent = new Map(this.recent);
    let size = this.size;
    for (const [id, value] of real) {
      size += Number(value !== undefined) - Number(this.has(id));
      if (value === undefined && !this.base.has(id)) recent.delete(id);
      else recent.set(id, value);
    }
    const table = new Table(this.base, recent, size);
    return recent.size > MAX_RECENT ? Table.of(table.entries()) : table;
  }

  /** A version with these ids moved to these indexes. */
  placed(places: Readonly<Record<string, number>>): Table<T> {
    const moved = new Map(Object.entries(places).map(([id, index]) => [index, id]));
    const others = [...this.keys()].filter((id) => !Object.hasOwn(places, id)).values();
    const ids = Array.from({ length: this.size }, (_, index) => moved.get(index) ?? others.next().value);
    return Table.of(ids.map((id) => [id as string, this.get(id as string) as T]));
  }

  /** Whether the two are versions of one base, which have its ids in the same order. */
  isKinOf(other: Table<T>): boolean {
    return other.base === this.base;
  }

  /** The ids that were added, changed or removed. */
  changedSince(older: Table<T>): string[] {
    if (older === this) return [];
    const candidates = this.isKinOf(older)
      ? [...this.recent.keys(), ...older.recent.keys()]
      : [...this.keys(), ...older.keys()];
    return [...new Set(candidates)].filter((id) => this.get(id) !== older.get(id));
  }
}
