/** What each instance method becomes: its name, its parameters and its locals. */
import { type Code, codeOf } from "../../analysis/code.js";
import { memo } from "../../analysis/memo.js";
import { isPublic } from "../../analysis/own-code.js";
import type { Declaration, Method } from "../../graph/model.js";
import { IMPLICIT_CONVERSIONS } from "../../knowledge/modules.js";
import { freeName } from "../write.js";
import { isForwarder } from "./forwarders.js";
import { type Build, Members, writtenMethods } from "./members.js";
import { isBareName } from "./names.js";
import { JoinedSignature } from "./parameters.js";
import { Scope } from "./scope.js";
import { State } from "./state.js";

export class Plan {
  readonly members: Members;
  readonly state: State;
  /** The accessors that are called on new instances, and so have to be written out as functions. */
  readonly readers: readonly Method[];
  /** The class methods that go, because the function of the same name does all that they did. */
  readonly forwarders: readonly Method[];
  /** The class methods that stay, though a function has their name. */
  readonly rivals: readonly Method[];
  /** The functions that give way to another method of the module, with their new names. */
  readonly renamed = new Map<string, string>();

  /** Unless it `movesArguments`, what `new` is given is dropped, and `initialize` with it. */
  constructor(
    readonly klass: Declaration,
    builds: readonly Build[],
    readonly movesArguments: boolean,
  ) {
    this.members = new Members(klass, builds);
    this.state = new State(this.members);
    const { accessors, functions, calledNames, written } = this.members;
    this.readers = accessors.filter(
      (method) => calledNames.has(method.name) && written.findLast(({ name }) => name === method.name) === method,
    );

    const namesakes = writtenMethods(klass, "singleton").filter(({ name }) => this.functionNamed(name));
    this.forwarders = namesakes.filter((method) => {
      const target = this.functionNamed(method.name);
      const isSole = namesakes.every((other) => other === method || other.name !== method.name);
      return target && isSole && isForwarder(method, target, builds, this.signatureOf(target));
    });
    this.rivals = namesakes.filter((method) => !this.forwarders.includes(method));
    for (const method of [...functions, ...this.readers]) if (this.mustGiveWay(method)) this.rename(method);
  }

  /** Whether the module will have a function of this name, where the class had only an instance method. */
  functionNamed(name: string | undefined): Method | undefined {
    const method = this.members.named(name);
    const isGone = name === "initialize" || (method && this.members.accessors.includes(method));
    return isGone ? this.readers.find((reader) => reader.name === name) : method;
  }

  /** The name by which callers outside reach it. */
  outerName(name: string): string {
    return this.renamed.get(name) ?? name;
  }

  /** The name by which the other functions reach it, when they call it as `name`. */
  innerName(method: Method, name = method.name): string {
    if (this.state.roleOf(method) !== "split") return this.outerName(name);
    const wanted = isBareName(method.name) ? method.name.replace(/(?=[?!]?$)/, "_with") : "call_with";
    return this.freeMethodName([wanted]);
  }

  get initializer(): Code | undefined {
    return this.movesArguments ? this.members.initializer : undefined;
  }

  /** The locals of the function that callers outside reach. */
  readonly outerScope = memo((method: Method): Scope => {
    const { state, initializer } = this;
    const variable = this.members.variableOf(method);
    if (variable) return new Scope(state, { initializer, result: [state.holderOf(variable)] });
    const isHeaderOnly = state.roleOf(method) === "split";
    const result = isHeaderOnly ? state.needs(method) : [];
    return new Scope(state, { initializer, routine: codeOf(method), isHeaderOnly, result });
  });

  /** The locals of a helper, or of the inner half of a split method. */
  innerScope(method: Method): Scope {
    return new Scope(this.state, { routine: codeOf(method), handed: this.state.needs(method) });
  }

  readonly signatureOf = memo((method: Method): JoinedSignature => {
    const scope = this.outerScope(method);
    const routine = this.members.variableOf(method) ? undefined : codeOf(method);
    return new JoinedSignature(this.initializer, routine, ({ binding }) => (binding ? scope.nameOf(binding) : ""));
  });

  /** The functions that take what `new` took. */
  get entries(): Method[] {
    return [...this.members.functions.filter((method) => this.state.roleOf(method) !== "helper"), ...this.readers];
  }

  /** Such as `name` and `to_s`, which Ruby and many libraries ask of any module. */
  private mustGiveWay(method: Method): boolean {
    const { name } = method;
    const { builds, written } = this.members;
    const isNamedElsewhere = written.some((other) => other.aliasOf === name || (other.name === name && isMade(other)));
    if (!isBareName(name) || isNamedElsewhere) return false;
    if (this.rivals.some((rival) => rival.name === name)) return true;

    // A kept instance may be asked for the old name where we cannot follow.
    const isEveryCallSeen = !isPublic(method) || (builds.length > 0 && builds.every(({ call }) => call));
    const hidden = this.klass.findMethods(name, "singleton")[0];
    const hidesOne = hidden ? isPublic(hidden) && hidden.owner.name !== "Class" : IMPLICIT_CONVERSIONS.has(name);
    return isEveryCallSeen && hidesOne && hidden?.owner !== this.klass;
  }

  private rename(method: Method): void {
    const names = isPublic(method) ? ["call", `do_${method.name}`] : [`do_${method.name}`];
    if (!this.renamed.has(method.name)) this.renamed.set(method.name, this.freeMethodName(names));
  }

  private freeMethodName(names: readonly string[]): string {
    const taken = [...this.klass.methods.map(({ name }) => name), ...this.renamed.values()];
    return freeName(names, (name) => taken.includes(name));
  }
}

/** Its name is an argument of the statement that makes it. */
function isMade(method: Method): boolean {
  return method.how === "alias" || method.how === "define_method";
}
