/** The locals of one function. Those of `initialize`, the method's own and the instance variables each need a name. */

import { type Binding, type Code, partsOf } from "../../analysis/code.js";
import { isSelfClass } from "../../analysis/idioms.js";
import { underscore } from "../../base/words.js";
import type { Method } from "../../graph/model.js";
import { freeName } from "../write.js";
import { isLocalName } from "./names.js";
import { assignmentOf, endOfWrite, isInBlock, SHARED, type State } from "./state.js";

/** A local of the old code, an instance variable by its name, or the shared hash. */
export type Holder = Binding | string;

interface Touch {
  /** Its turn in the function, where `initialize` runs first. A parameter has its value from the start. */
  readonly at: number;
  readonly isWrite: boolean;
  readonly isRead: boolean;
  /** In a block, so it may happen at any later time. */
  readonly isDeferred: boolean;
  /** The value, for an assignment that always runs. */
  readonly value?: Code;
  readonly code?: Code;
}

export interface Layout {
  /** Its statements run first. */
  readonly initializer?: Code;
  readonly routine?: Code;
  /** Only the routine's parameters belong here, since its body is another function's. */
  readonly isHeaderOnly?: boolean;
  /** The holders that arrive as parameters. */
  readonly handed?: readonly string[];
  /** The holders that its last statement reads. */
  readonly result?: readonly string[];
}

const AT_START: Touch = { at: -1, isWrite: true, isRead: false, isDeferred: false };
const AT_END: Touch = { at: Number.MAX_SAFE_INTEGER, isWrite: false, isRead: true, isDeferred: false };

export class Scope {
  private readonly touches = new Map<Holder, Touch[]>();
  private readonly names = new Map<Holder, string>();
  private readonly holders = new Map<Code, Holder>();
  /** The variables that need no local of their own, with the one that they are a copy of. */
  private readonly merged = new Map<Holder, Holder>();
  /** Methods that are called by a bare name, which a new local would hide. */
  private readonly called = new Set<string | undefined>();

  constructor(
    private readonly state: State,
    private readonly layout: Layout,
  ) {
    const { initializer, routine, isHeaderOnly, handed = [], result = [] } = layout;
    for (const holder of handed) this.touch(holder, AT_START);
    if (initializer) this.gather(initializer, initializer.inside(), 0);
    const header = routine?.parameters.flatMap(partsOf) ?? [];
    if (routine) this.gather(routine, isHeaderOnly ? header : routine.inside(), initializer?.end ?? 0);
    const passedOn = isHeaderOnly ? header.flatMap(({ binding }) => binding ?? []) : [];
    for (const holder of [...result, ...passedOn]) this.touch(holder, AT_END);

    for (const touches of this.touches.values()) touches.sort(inTurn);
    for (const holder of [...this.touches.keys()]) if (typeof holder === "string") this.mergeIfCopy(holder);
    for (const holder of [...this.touches.keys()].sort((a, b) => this.rankOf(a) - this.rankOf(b))) {
      const isTaken = (name: string): boolean => this.isTaken(name, holder);
      this.names.set(holder, freeName(this.namesFor(holder), isTaken));
    }
  }

  nameOf(holder: Holder): string {
    return this.names.get(this.merged.get(holder) ?? holder) ?? "";
  }

  /** The name of the local that this code is, if it is one. */
  nameAt(code: Code | undefined): string | undefined {
    const holder = code && this.holders.get(code);
    return holder && holder !== SHARED ? this.nameOf(holder) : undefined;
  }

  isRead(holder: Holder): boolean {
    return this.touchesOf(holder).some(({ isRead }) => isRead);
  }

  timesUsed(holder: Holder): number {
    return this.touchesOf(holder).length;
  }

  /** The statements that give a value to what nothing has assigned by the time that it is needed. */
  declarations(): string[] {
    return [...this.touches].flatMap(([holder, [first]]) => {
      if (typeof holder !== "string" || first === AT_START) return [];
      if (holder === SHARED) return [`${this.nameOf(holder)} = {}`];
      return (first?.isWrite && !first.isDeferred) || !this.isRead(holder) ? [] : [`${this.nameOf(holder)} = nil`];
    });
  }

  private touchesOf(holder: Holder): Touch[] {
    return this.touches.get(this.merged.get(holder) ?? holder) ?? [];
  }

  private touch(holder: Holder, touch: Touch): void {
    this.touches.set(holder, [...this.touchesOf(holder), touch]);
  }

  private gather(routine: Code, parts: readonly Code[], offset: number): void {
    const accesses = new Map(this.state.accessesIn(routine).map((access) => [access.code, access]));
    const callees = new Map<Code, Method>(this.state.callsIn(routine).map(({ code, callee }) => [code, callee]));
    for (const code of parts) {
      const [access, callee] = [accesses.get(code), callees.get(code)];
      const isWrite = access?.isWrite ?? (code.role === "target" || code.kind === "parameter");
      const isRead = access?.isRead ?? (!isWrite || code.parent?.form === "operator_assignment");
      const at = offset + (isWrite ? endOfWrite(code) : code.start);
      const holder = code.binding ?? (access && this.state.holderOf(access.variable));
      const isDeferred = isInBlock(code) && code.binding?.scope.kind !== "block";
      const needed = callee ? this.state.needs(callee) : [];
      for (const each of needed) this.touch(each, { at, isWrite: false, isRead: true, isDeferred });

      if (holder) {
        this.holders.set(code, holder);
        const isParameter = code.kind === "parameter" && code.binding?.scope === routine;
        const value = isWrite && holder !== SHARED ? assignmentOf(code)?.value : undefined;
        this.touch(holder, isParameter ? AT_START : { at, isWrite, isRead, isDeferred, value, code });
      } else if (mayLookLikeLocal(code) && (needed.length === 0 || code.arguments.length > 0)) {
        this.called.add(code.name);
      }
    }
  }

  /** After `@size = size` the two are one local, unless either changes while the other is still needed. */
  private mergeIfCopy(variable: string): void {
    const [first, ...rest] = this.touchesOf(variable);
    const source = this.sourceOf(variable);
    if (!first?.value || !source || typeof source === "string") return;
    const others = this.touchesOf(source).filter(({ code }) => code !== first.value);
    const later = others.filter(({ at, isDeferred }) => at >= first.at || isDeferred);
    if (later.length > 0 && [...later, ...rest].some(({ isWrite }) => isWrite)) return;
    this.touches.delete(variable);
    this.touches.set(source, [...others, ...rest].sort(inTurn));
    this.merged.set(variable, source);
  }

  /** Who gets to keep a name: first those whose name others depend on, then the method's own. */
  private rankOf(holder: Holder): number {
    if (typeof holder === "string") return 4;
    const [first] = holder.occurrences;
    const isOwn = !this.isInitializers(holder);
    const isSpelledElsewhere = holder.occurrences.some(({ form }) => form === "named_group");
    if (first?.parameterKind === "keyword" || isSpelledElsewhere) return isOwn ? 0 : 1;
    if (isOwn) return 2;
    return holder.scope.kind === "def" && first?.kind === "parameter" ? 3 : 5;
  }

  private isInitializers({ occurrences: [first] }: Binding): boolean {
    return first?.enclosing("def") === this.layout.initializer && this.layout.initializer !== undefined;
  }

  private namesFor(holder: Holder): string[] {
    const noun = underscore(this.state.members.klass.shortName).split("_").at(-1);
    if (typeof holder === "string") {
      const name = underscore(holder.replace(/^@_*/, ""));
      return [name, `${noun}_${name}`].filter(isLocalName);
    }
    const { name, occurrences } = holder;
    const isParameter = occurrences[0]?.kind === "parameter";
    if (!this.isInitializers(holder)) return [name, `${isParameter ? "given" : "local"}_${name}`];
    if (this.rankOf(holder) === 5) return [name, `initial_${name}`];
    const mayBecomeKeyword = occurrences[0]?.parameterKind !== "required" && this.layout.routine?.parameters.length;
    const isIgnored = this.rankOf(holder) === 3 && !mayBecomeKeyword && !name.startsWith("_") && !this.isRead(holder);
    return isIgnored ? [`_${name}`] : [name, `${noun}_${name}`];
  }

  /** What the holder starts as a copy of. */
  private sourceOf(holder: Holder): Holder | undefined {
    const value = this.touchesOf(holder)[0]?.value;
    const source = value && this.holders.get(value);
    return source && (this.merged.get(source) ?? source);
  }

  private isTaken(name: string, holder: Holder): boolean {
    const isAsWritten = typeof holder !== "string" && holder.name === name;
    const isNew = !isAsWritten || this.isInitializers(holder);
    if (isNew && this.called.has(name) && this.rankOf(holder) > 1) return true;
    return [...this.names].some(([other, its]) => its === name && !this.canShare(holder, other, name));
  }

  private canShare(a: Holder, b: Holder, name: string): boolean {
    if (typeof a !== "string" && typeof b !== "string") {
      const areAsWritten = a.name === name && b.name === name && this.isInitializers(a) === this.isInitializers(b);
      const areApart = a.scope.kind === "block" && b.scope.kind === "block" && a.name === b.name;
      const areIgnored = name.startsWith("_") && [a, b].every((each) => this.timesUsed(each) === 1);
      if (areAsWritten || areApart || areIgnored) return true;
    }
    return this.canSucceed(a, b) || this.canSucceed(b, a);
  }

  /** The later one can take the earlier one's place once that is done with, or if it is a copy and neither changes. */
  private canSucceed(earlier: Holder, later: Holder): boolean {
    const [first, ...rest] = this.touchesOf(later);
    if (!first?.value) return false;
    const remaining = this.touchesOf(earlier).filter(({ at, isDeferred }) => at >= first.at || isDeferred);
    return (
      remaining.length === 0 ||
      (this.sourceOf(later) === earlier && ![...remaining, ...rest].some(({ isWrite }) => isWrite))
    );
  }
}

function inTurn(a: Touch, b: Touch): number {
  return a.at - b.at;
}

/** A call that is, or is about to be, written with neither a receiver nor parentheses. */
function mayLookLikeLocal(call: Code): boolean {
  const { kind, receiver, listSpan, file } = call;
  const losesReceiver = isSelfClass(receiver) || (receiver?.name === "new" && isSelfClass(receiver.receiver));
  return kind === "call" && (!receiver || losesReceiver) && file.text[listSpan?.start ?? -1] !== "(";
}
