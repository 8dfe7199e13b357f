/** Where the instance variables go once there is no instance: into locals, which are handed from function to function. */

import { messageOf } from "../../analysis/callers.js";
import { type Code, codeOf } from "../../analysis/code.js";
import { writesOf } from "../../analysis/flow.js";
import { declaredValueOf } from "../../analysis/idioms.js";
import { memo } from "../../analysis/memo.js";
import { isPublic } from "../../analysis/own-code.js";
import type { Method } from "../../graph/model.js";
import { isInstanceVariable, type Members } from "./members.js";

/** The hash that holds the variables which a helper has to assign for others. It is handed on like one of them. */
export const SHARED = "state";

/** `@size`, or a call of its reader or writer. */
export interface Access {
  readonly code: Code;
  readonly variable: string;
  readonly isWrite: boolean;
  readonly isRead: boolean;
}

export interface InnerCall {
  readonly code: Code;
  readonly callee: Method;
}

/**
 * An `entry` takes what `new` took, and a `helper` only the locals that it needs. A method is `split` into one of each
 * where the work of `initialize` would otherwise be done twice, or come under the method's `rescue`.
 */
export type Role = "entry" | "helper" | "split";

export class State {
  /** In the order in which `initialize` and then the other methods come to them. */
  readonly variables: readonly string[];
  private readonly routines: readonly Code[];
  private readonly shared: ReadonlySet<string>;

  constructor(readonly members: Members) {
    this.routines = [members.initializer, ...members.functions.map(codeOf)].filter((code) => code !== undefined);
    const read = [...members.calledNames].flatMap((name) => members.variableOf(members.named(name)) ?? []);
    this.variables = [...new Set([...this.accesses().map(({ variable }) => variable), ...read])];
    this.shared = new Set(this.variables.filter((variable) => this.mustBeShared(variable)));
  }

  /** Whether `new` makes any difference to what the methods do. */
  get matters(): boolean {
    return this.variables.length > 0 || (this.members.initializer?.statements.length ?? 0) > 0;
  }

  readonly accessesIn = memo((routine: Code): Access[] =>
    routine.inside("variable", "call").flatMap((code) => {
      // With an argument or a block it is a call in a DSL, which only has the reader's name.
      const fits = code.name?.endsWith("=") || (code.arguments.length === 0 && !code.child("block"));
      const accessor = code.isSelfCall && fits ? this.members.named(code.name) : undefined;
      const variable = isInstanceVariable(code) ? code.name : this.members.variableOf(accessor);
      if (!variable) return [];
      const isWrite = code.role === "target" || Boolean(code.name?.endsWith("="));
      const isUpdate = code.role === "target" && code.parent?.form === "operator_assignment";
      return [{ code, variable, isWrite, isRead: !isWrite || isUpdate }];
    }),
  );

  readonly callsIn = memo((routine: Code): InnerCall[] =>
    routine.inside("call").flatMap((code) => {
      const name = code.isSelfCall && (this.members.named(code.name) ? code.name : messageOf(code).name);
      const callee = name ? this.members.named(name) : undefined;
      return callee && this.members.functions.includes(callee) ? [{ code, callee }] : [];
    }),
  );

  /** The local that holds a variable: its own, or the shared hash. */
  holderOf(variable: string): string {
    return this.shared.has(variable) ? SHARED : variable;
  }

  /** The routine, and the functions that it calls, however indirectly. */
  reach(routine: Code | undefined, seen = new Set<Code>()): Code[] {
    if (routine && !seen.has(routine)) {
      seen.add(routine);
      for (const { callee } of this.callsIn(routine)) this.reach(codeOf(callee), seen);
    }
    return [...seen];
  }

  /** The holders that another function must have to call this one. */
  needs(method: Method): string[] {
    const reached = this.reach(codeOf(method));
    // An entry takes all that `new` took, used or not.
    const reachesEntry = this.members.functions.some(
      (each) => reached.some((routine) => routine === codeOf(each)) && this.roleOf(each) === "entry",
    );
    const touched = this.accesses(reached).map(({ variable }) => variable);
    const needed = this.variables.filter((each) => (reachesEntry || touched.includes(each)) && !this.isConfined(each));
    return [...new Set(needed.map((variable) => this.holderOf(variable)))];
  }

  readonly roleOf = memo((method: Method): Role => {
    const routine = codeOf(method);
    const isCalledWithin = this.callsOf(routine).length > 0;
    const isCalled = [...this.members.calledNames].some((name) => this.members.named(name) === method);
    if (!isCalled) return isPublic(method) && !isCalledWithin ? "entry" : "helper";
    const rescues = Boolean(routine?.child("body")?.child("clause"));
    return (isCalledWithin || rescues) && !this.onlyCopies() ? "split" : "entry";
  });

  /** The variable that `initialize` copies a parameter to. */
  copyOf(parameter: Code): string | undefined {
    const { initializer } = this.members;
    const isCopy = ({ code }: Access): boolean => assignmentOf(code)?.value.binding === parameter.binding;
    if (!initializer || !parameter.binding || writesOf(parameter).length > 0) return undefined;
    return this.accessesIn(initializer).find(isCopy)?.variable;
  }

  /** Whether the variables are the arguments of `new` and no more, so that an entry can be called with them. */
  private onlyCopies(): boolean {
    const { parameters = [], statements = [] } = this.members.initializer ?? {};
    const writes = this.accesses().filter(({ isWrite }) => isWrite);
    return (
      parameters.every((parameter) => this.copyOf(parameter)) &&
      [writes.length, this.variables.length].every((count) => count === parameters.length) &&
      statements.every((statement) => writes.some(({ code }) => assignmentOf(code)?.statement === statement))
    );
  }

  writesOf(variable: string): Access[] {
    return this.accesses().filter((access) => access.isWrite && access.variable === variable);
  }

  private accesses(routines = this.routines): Access[] {
    return routines.flatMap(this.accessesIn);
  }

  private callsOf(routine: Code | undefined): Code[] {
    return this.routines.flatMap(this.callsIn).flatMap(({ code, callee }) => (codeOf(callee) === routine ? code : []));
  }

  /** It is used by one function, which runs once for an instance, so it is a plain local there. */
  private isConfined(variable: string): boolean {
    const [user, other] = this.routines.filter((each) => this.accessesIn(each).some((a) => a.variable === variable));
    const isReadOutside = [...this.members.calledNames].some(
      (name) => this.members.variableOf(this.members.named(name)) === variable,
    );
    if (!user || other || isReadOutside || user === this.members.initializer) return false;
    return this.runsOnce(user) && !this.shared?.has(variable);
  }

  private runsOnce(routine: Code, callees: readonly Code[] = []): boolean {
    const [call, other] = this.callsOf(routine);
    const caller = this.routines.find((each) => call && this.callsIn(each).some(({ code }) => code === call));
    if (!call || !caller) return true;
    const repeats =
      call.enclosing("block", "loop", "def") !== caller || caller.inside("jump").some(({ name }) => name === "retry");
    const isAlsoEntry = caller === this.members.initializer || callees.includes(routine);
    return !other && !repeats && !isAlsoEntry && this.runsOnce(caller, [...callees, routine]);
  }

  /** A helper gets a copy of a local, so neither it nor its caller would see what the other assigns later. */
  private mustBeShared(variable: string): boolean {
    const isIt = (access: Access): boolean => access.variable === variable;
    if (this.accesses().some((access) => isIt(access) && isAskedIfDefined(access.code))) return true;
    if (this.isConfined(variable)) return false;

    const { initializer } = this.members;
    const handings = (routine: Code | undefined): InnerCall[] =>
      routine ? this.callsIn(routine).filter(({ callee }) => this.accesses(this.reach(codeOf(callee))).some(isIt)) : [];
    return this.routines.some((routine) => {
      const writes = this.accessesIn(routine).filter((access) => isIt(access) && access.isWrite);
      if (writes.length === 0) return false;
      if (this.callsOf(routine).length > 0) return true;
      if (routine !== initializer && handings(initializer).length > 0) return true;
      const isDeferred = writes.some(({ code }) => isInBlock(code));
      const lastWrite = Math.max(...writes.map(({ code }) => endOfWrite(code)));
      const handed = routine === initializer && isDeferred ? this.routines.flatMap(handings) : handings(routine);
      return handed.some(({ code }) => isDeferred || code.start < lastWrite);
    });
  }
}

export function isAskedIfDefined(code: Code): Code | undefined {
  const asked = code.parent?.kind === "body" ? code.parent : code;
  return code.kind === "variable" && asked.parent?.kind === "defined" ? asked.parent : undefined;
}

export function isInBlock(code: Code): boolean {
  return code.enclosing("block", "def")?.kind === "block";
}

/** A target gets its value only when all of the assignment has run. */
export function endOfWrite(target: Code): number {
  const assignment = target.parent?.kind === "array" ? target.parent.parent : target.parent;
  return target.role === "target" && assignment?.kind === "assign" ? assignment.end : target.end;
}

/** For the target of a plain assignment that is a statement of the method itself, so that it always runs. */
export function assignmentOf(target: Code): { statement: Code; value: Code } | undefined {
  let [statement, value] = [target.parent, target.parent?.child("value")];
  if (target.role !== "target") {
    [statement, value] = [target, target.name?.endsWith("=") ? target.arguments[0] : undefined];
  } else if (statement?.kind === "array") {
    const targets = statement.children;
    statement = statement.parent;
    const values = statement?.child("value");
    const isPaired = values?.kind === "array" && [...targets, ...values.children].every(({ kind }) => kind !== "splat");
    value = isPaired ? values.children[targets.indexOf(target)] : undefined;
  }
  if (!value || statement?.parent?.parent?.kind !== "def" || statement.form === "operator_assignment") return undefined;
  const declared = declaredValueOf(value);
  return { statement, value: declared ?? value };
}
