/** How instance variables flow between a class's methods, and so what each becomes once there is no instance. */
import type { Call, Method, Span } from "mixlint/rule";
import { isLocalName } from "../example-call.js";
import { textIn } from "../source-text.js";
import { type Access, accessedVariable, accessesIn, mayBeOnSelf } from "./accesses.js";

export interface InnerCall {
  call: Call;
  callee: Method;
}

export class DataFlow {
  readonly initializer: Method | undefined;
  readonly accessors = new Map<string, string>();
  /** The methods with bodies of their own, besides `initialize`. */
  readonly functions: Method[];
  /** Variables that `initialize` only copies from a parameter, with that statement. */
  readonly copies = new Map<string, { parameter: string; statement: Span }>();
  /** The name of the hash that holds the variables which no local can stand for. */
  readonly stateName: string;

  private readonly methods: readonly Method[];
  private readonly accesses = new Map<Method, Access[]>();
  private readonly claimed = new Set<string>();
  private readonly parameterNames = new Map<string, string>();
  private readonly locals = new Map<string, string>();
  private readonly shared = new Set<string>();

  constructor(methods: readonly Method[]) {
    this.methods = methods;
    this.initializer = methods.findLast(({ name }) => name === "initialize");
    for (const method of methods) {
      const variable = accessedVariable(method);
      if (variable) this.accessors.set(method.name, variable);
    }
    this.functions = methods.filter(
      (method) => method.body && method.how !== "alias" && method.name !== "initialize" && !accessedVariable(method),
    );
    for (const method of this.bodies()) this.accesses.set(method, accessesIn(method, this.accessors));

    this.findCopies();
    this.nameParameters();
    for (const variable of this.variables()) this.classify(variable);
    this.stateName = this.claim("state", this.functions);
  }

  /** In the order in which `initialize`, and then the other methods, come to them. */
  variables(): string[] {
    const touched = [...this.accesses.values()].flat().map(({ variable }) => variable);
    return [...new Set([...touched, ...this.accessors.values()])];
  }

  accessesIn(method: Method): readonly Access[] {
    return this.accesses.get(method) ?? [];
  }

  touches(method: Method, variable: string | undefined): boolean {
    return this.accessesIn(method).some((access) => access.variable === variable);
  }

  callsIn(method: Method): InnerCall[] {
    return (method.body?.calls ?? []).filter(mayBeOnSelf).flatMap((call) => {
      const callee = this.functionNamed(call.name);
      return callee ? [{ call, callee }] : [];
    });
  }

  /** Through an alias too. */
  functionNamed(name: string): Method | undefined {
    const original = this.methods.findLast((method) => method.name === name)?.aliasOf ?? name;
    return this.functions.findLast((method) => method.name === original);
  }

  timesCalled(method: Method): number {
    return this.bodies().flatMap((caller) => this.callsIn(caller).filter(({ callee }) => callee === method)).length;
  }

  /** The method and all that it calls, however indirectly. */
  reach(method: Method): Method[] {
    const reached = new Set([method]);
    for (const caller of reached) for (const { callee } of this.callsIn(caller)) reached.add(callee);
    return [...reached];
  }

  /** The locals that a method must be handed, for itself and for all that it calls. */
  needs(method: Method): string[] {
    const touched = new Set(
      this.reach(method).flatMap((each) => this.accessesIn(each).map(({ variable }) => variable)),
    );
    const needed = this.variables().filter((variable) => touched.has(variable));
    const locals = needed.flatMap((variable) => this.locals.get(variable) ?? []);
    return needed.some((variable) => this.shared.has(variable)) ? [...locals, this.stateName] : locals;
  }

  /** What is written in place of the variable. Absent for a memo that is only ever asked for once. */
  expressionFor(variable: string): string | undefined {
    return this.shared.has(variable) ? `${this.stateName}[:${variable.slice(1)}]` : this.locals.get(variable);
  }

  isShared(variable: string): boolean {
    return this.shared.has(variable);
  }

  /** A parameter of `initialize` keeps its name unless a method has another use for it. */
  parameterName(name: string): string {
    return this.parameterNames.get(name) ?? name;
  }

  /** `initialize`, then the functions. */
  bodies(): Method[] {
    return this.initializer ? [this.initializer, ...this.functions] : this.functions;
  }

  private nameParameters(): void {
    for (const { name } of this.initializer?.body?.parameters ?? []) {
      const copied = [...this.copies].find(([, { parameter }]) => parameter === name)?.[0];
      if (name !== "") this.parameterNames.set(name, this.claim(name, this.handed(copied)));
    }
    for (const name of this.initializer?.body?.locals ?? []) this.claimed.add(name);
  }

  /** The methods in which the variable's local will be in scope. */
  private handed(variable: string | undefined): Method[] {
    const takesIt = (method: Method): boolean => method.visibility === "public" || this.touches(method, variable);
    return this.functions.filter((method) => this.reach(method).some(takesIt));
  }

  private findCopies(): void {
    const { body, place } = this.initializer ?? {};
    if (!body || !place) return;
    for (const statement of body.statements) {
      const [, target = "", parameter = ""] =
        /^(@\w+|self\.\w+)\s*=\s*(?:T\.let\()?(\w+)(?:,.*\))?$/s.exec(textIn(place.file, statement)) ?? [];
      const variable = target.startsWith("self.") ? this.accessors.get(`${target.slice("self.".length)}=`) : target;
      if (!variable) continue;
      const isParameter = parameter !== "" && body.parameters.some(({ name }) => name === parameter);
      const isFirstCopy = ![...this.copies.values()].some((copy) => copy.parameter === parameter);
      const writes = this.bodies().flatMap((method) => this.writes(method, variable));
      if (isParameter && isFirstCopy && writes.length === 1) this.copies.set(variable, { parameter, statement });
    }
  }

  private classify(variable: string): void {
    const users = this.bodies().filter((method) => this.touches(method, variable));
    const [only, ...others] = users.flatMap((user) => this.accessesIn(user).filter((a) => a.variable === variable));
    const isOneMemo = only?.memoizedValue !== undefined && others.length === 0;
    const copy = this.copies.get(variable);

    if (isOneMemo && users.every((user) => user !== this.initializer && this.runsOnce(user))) return;
    if (copy) {
      this.locals.set(variable, this.parameterName(copy.parameter));
    } else if (users.some((user) => this.timesCalled(user) > 0 && this.writes(user, variable).length > 0)) {
      // A local that a helper assigns would not reach its caller.
      this.shared.add(variable);
    } else {
      const name = variable.slice(1);
      this.locals.set(variable, this.reusesParameter(variable) ? name : this.claim(name, this.handed(variable)));
    }
  }

  /** `@name = name.strip` can read `name = name.strip`, if nothing after it wants the original. */
  private reusesParameter(variable: string): boolean {
    const name = variable.slice(1);
    const { body, place } = this.initializer ?? {};
    const write = this.initializer && this.writes(this.initializer, variable)[0];
    if (!body || !place || !write || this.parameterNames.get(name) !== name) return false;
    if ([...this.copies.values()].some(({ parameter }) => parameter === name)) return false;

    const own = body.statements.find((statement) => statement.start === write.start);
    const later = body.statements.filter((statement) => statement.start > write.start);
    const isFree = !this.namesIn(this.handed(variable)).has(name);
    return (
      isFree && own !== undefined && !later.some((statement) => localPattern(name).test(textIn(place.file, statement)))
    );
  }

  private runsOnce(method: Method): boolean {
    const callers = this.bodies().filter((caller) => this.reach(caller).includes(method));
    return callers.every((caller) => this.timesCalled(caller) <= 1 && !this.mayLoop(caller, method));
  }

  private mayLoop(caller: Method, method: Method): boolean {
    const { statement } = caller;
    return (
      caller !== method && !!statement && /\b(do|while|until|for)\b|[\w)] \{/.test(textIn(statement.file, statement))
    );
  }

  private writes(method: Method, variable: string): Access[] {
    return this.accessesIn(method).filter((access) => access.variable === variable && access.isWrite);
  }

  /** The names that a new local in these methods would clash with, or hide. */
  private namesIn(methods: readonly Method[]): Set<string> {
    return new Set(
      methods.flatMap(({ body }) => {
        const bareCalls = (body?.calls ?? []).filter((call) => !call.receiver && !this.accessors.has(call.name));
        return [...[...(body?.parameters ?? []), ...bareCalls].map(({ name }) => name), ...(body?.locals ?? [])];
      }),
    );
  }

  private claim(wanted: string, methods: readonly Method[]): string {
    const taken = this.namesIn(methods);
    let name = wanted;
    for (let attempt = 1; taken.has(name) || this.claimed.has(name) || !isLocalName(name); attempt += 1) {
      name = `the_${wanted}${attempt > 1 ? attempt : ""}`;
    }
    this.claimed.add(name);
    return name;
  }
}

/** Matches a local by name, and not a method, symbol, key or variable that is spelt the same. */
export function localPattern(name: string): RegExp {
  return new RegExp(`(?<![.:@$\\w])${name}(?![\\w?!]|:(?!:))`, "g");
}
