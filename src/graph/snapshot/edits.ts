/**
 * Tells whether an edit can have changed the graph. Many cannot: they change comments, layout, or code that loading had
 * no need to read. Those only move the places that the graph holds.
 */
type Fields = Record<string, unknown>;

const OFFSETS = new Set(["start", "end", "nameStart"]);

/** Carries what loading read of a file over to the file's new text. */
export class Edit {
  readonly #offsets = new Map<number, number>();
  readonly #changes: [holder: Fields, key: string, value: unknown][] = [];
  #sorted: [from: number, to: number][] = [];

  /** A call that is only listed makes no difference unless `mayAct` says so of its name. */
  constructor(private readonly mayAct: (name: string) => boolean) {}

  /** If the facts say the same, in the same order, it gives `old` the offsets of `now`. */
  carry(old: unknown, now: unknown): boolean {
    if (!this.#isSame(old, now)) return false;
    const sorted = [...this.#offsets].sort(([a], [b]) => a - b);
    if (sorted.some(([, to], index) => to <= (sorted[index - 1]?.[1] ?? -1))) return false;
    this.#sorted = sorted;
    for (const [holder, key, value] of this.#changes) holder[key] = value;
    return true;
  }

  movePlace(place: Fields): Fields {
    for (const key of OFFSETS) if (typeof place[key] === "number") place[key] = this.#move(place[key]);
    return place;
  }

  /** A bare span, or a list of them, is copied and moved. Anything else stays as it is. */
  withSpansMoved(value: unknown): unknown {
    const isBare = (each: unknown): each is Fields =>
      isObject(each) && each.constructor === Object && Object.keys(each).join() === "start,end";
    if (isBare(value)) return this.movePlace({ ...value });
    return Array.isArray(value) && value.some(isBare) ? value.map((each) => this.withSpansMoved(each)) : value;
  }

  /** An offset that the facts do not hold lies within a token, such as at the end of a macro's name. */
  #move(offset: number): number {
    const [from, to] = this.#sorted.findLast(([each]) => each <= offset) ?? [0, 0];
    return to + offset - from;
  }

  #isSame(old: unknown, now: unknown): boolean {
    if (!isObject(old) || !isObject(now)) return old === now;
    return Object.keys({ ...old, ...now }).every((key) => {
      const [before, after] = [old[key], now[key]];
      if (!this.#mayDiffer(key, old, now)) return this.#isSame(before, after);
      this.#changes.push([old, key, after]);
      return true;
    });
  }

  #mayDiffer(key: string, old: Fields, now: Fields): boolean {
    const [before, after] = [old[key], now[key]];
    if (key === "calls" && (old.op === "members" || (before && after)))
      return this.#acting(before) === this.#acting(after);
    // Loading reads neither a comment, nor which of the file's bodies a method has.
    if (key === "directives" || (key === "body" && typeof before === typeof after)) return true;
    if (!OFFSETS.has(key) || typeof before !== "number" || typeof after !== "number") return false;
    // The top level starts at a comment as well as at a statement.
    if (old.form === "top") return true;
    if (!this.#offsets.has(before)) this.#offsets.set(before, after);
    return this.#offsets.get(before) === after;
  }

  #acting(calls: unknown): string {
    return ((calls ?? []) as string[]).filter(this.mayAct).join(" ");
  }
}

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}
