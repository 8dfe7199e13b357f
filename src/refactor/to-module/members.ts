/** What an instance consists of, and where one is built. */

import { type Code, codeAt, codeOf } from "../../analysis/code.js";
import { hasBody, isMereChange } from "../../analysis/methods.js";
import { counts } from "../../analysis/own-code.js";
import type { Side } from "../../facts/syntax-facts.js";
import type { Declaration, Method, Use } from "../../graph/model.js";

/** `Tax.new(order).total`. */
export interface Build {
  readonly made: Code;
  /** The call that is chained to it. Absent where the instance is kept. */
  readonly call: Code | undefined;
}

export class Members {
  readonly initializers: readonly Method[];
  /** What has a body, and becomes a function. */
  readonly functions: readonly Method[];
  /** What only reads or writes a variable, and gives way to it. */
  readonly accessors: readonly Method[];
  /** The names that are called on new instances. */
  readonly calledNames: ReadonlySet<string>;
  readonly written: readonly Method[];

  constructor(
    readonly klass: Declaration,
    readonly builds: readonly Build[],
  ) {
    this.calledNames = new Set(builds.flatMap(({ call }) => call?.name ?? []));
    this.written = writtenMethods(klass, "instance");
    this.initializers = this.written.filter(({ name }) => name === "initialize");
    this.accessors = this.written.filter((method) => this.variableOf(method));
    this.functions = this.written.filter(
      (method) => hasBody(method) && method.name !== "initialize" && !this.accessors.includes(method),
    );
  }

  get initializer(): Code | undefined {
    const method = this.initializers.at(-1);
    return method && codeOf(method);
  }

  /** The method that a name leads to, through any aliases. */
  named(name: string | undefined): Method | undefined {
    return original(this.written.findLast((method) => method.name === name));
  }

  /** The variable that an attribute, or a method that does no more than one, stands for. */
  variableOf(method: Method | undefined): string | undefined {
    const target = original(method);
    if (target?.how === "attr") return `@${target.name.replace(/=$/, "")}`;
    const code = target?.how === "def" && !this.calledNames.has(target.name) ? codeOf(target) : undefined;
    const [only, other] = code?.child("body")?.children ?? [];
    return only && !other && code?.parameters.length === 0 && isInstanceVariable(only) ? only.name : undefined;
  }
}

function original(method: Method | undefined): Method | undefined {
  return method?.how === "alias" && method.original?.owner === method.owner ? original(method.original) : method;
}

export function isInstanceVariable({ kind, name = "" }: Code): boolean {
  return kind === "variable" && /^@[^@]/.test(name);
}

/** Replaced ones too: they may belong to another script, and are in any case still run. */
export function writtenMethods(klass: Declaration, side: Side): Method[] {
  return klass.methodHistory.filter((method) => method.side === side && !method.triggeredAt && !isMereChange(method));
}

/** The call that a use of the class is, or is the receiver of. */
export function directCallAt({ place, through }: Use): Code | undefined {
  const code = codeAt(place);
  if (through === "implicit") return code;
  return code.role === "receiver" ? code.parent : undefined;
}

export function buildAt(use: Use): Build | undefined {
  const made = use.kind === "new" ? directCallAt(use) : undefined;
  if (made?.name !== "new") return undefined;
  let receiver = made;
  while (receiver.parent?.form === "parenthesized_statements" && receiver.parent.children.length === 1) {
    receiver = receiver.parent;
  }
  return { made, call: receiver.role === "receiver" && receiver.parent?.kind === "call" ? receiver.parent : undefined };
}

export function buildsOf(klass: Declaration): Build[] {
  return klass.uses.flatMap((use) => buildAt(use) ?? []);
}

export function outsideTests(klass: Declaration, builds: readonly Build[]): Build[] {
  return builds.filter(({ made }) => counts(klass, made));
}

export function reachesPrivate({ isSelfCall, name }: Code): boolean {
  return name === "send" || name === "__send__" || (isSelfCall && name !== "public_send");
}

/** Whether a block that is given to the method would be noticed. */
export function usesBlock(routine: Code | undefined): boolean {
  const asks = ({ kind, name, parameterKind }: Code): boolean =>
    kind === "yield" || name === "block_given?" || parameterKind === "block" || parameterKind === "forward";
  return routine?.inside().some(asks) ?? false;
}
