/** What each instance method becomes, and under which name. */
import type { Method } from "mixlint/rule";
import { textIn } from "../source-text.js";
import type { DataFlow } from "./data-flow.js";
import { Signature } from "./signature.js";

/**
 * An `entry` takes what `new` took, and a `helper` only the locals that it needs. A method that is called from
 * outside and from within is `split` into one of each, since the work of `initialize` must not be done twice.
 */
export type Role = "entry" | "helper" | "split";

export class Roles {
  constructor(
    readonly flow: DataFlow,
    /** The methods that are called on new instances. */
    readonly calledNames: ReadonlySet<string>,
    private readonly renamed: ReadonlyMap<string, string> = new Map(),
  ) {}

  of(method: Method): Role {
    const isCalledWithin = this.flow.timesCalled(method) > 0;
    const isCalled = [...this.calledNames].some((name) => this.flow.functionNamed(name) === method);
    if (!isCalled) return method.visibility === "public" && !isCalledWithin ? "entry" : "helper";
    if (this.wouldRescueConstructor(method)) return "split";
    return isCalledWithin && !this.canTakeLocalsAsTheyAre(method) ? "split" : "entry";
  }

  /** The name by which callers outside reach it. */
  outerName(name: string): string {
    return this.renamed.get(name) ?? name;
  }

  /** The name by which other methods reach it, when they call it as `name`. */
  innerName(method: Method, name = method.name): string {
    return this.of(method) === "split" ? method.name.replace(/(?=[?!]?$)/, "_with") : this.outerName(name);
  }

  /** The locals that other methods hand it. */
  handedTo(method: Method): string[] {
    // An entry takes all that `new` took, used or not, so whatever calls one must have it all.
    if (!this.flow.reach(method).some((each) => this.of(each) === "entry")) return this.flow.needs(method);
    return (this.flow.initializer?.body?.parameters ?? []).map(({ name }) => this.flow.parameterName(name));
  }

  signatureFor(name: string): Signature {
    const { flow } = this;
    return new Signature(flow.initializer, flow.functionNamed(name), (parameter) => flow.parameterName(parameter));
  }

  /** Moved into a body that has a `rescue` or an `ensure`, the work of `initialize` would come under it. */
  private wouldRescueConstructor({ body, place }: Method): boolean {
    const last = body?.statements.at(-1);
    const doesWork = (this.flow.initializer?.body?.statements.length ?? 0) > this.flow.copies.size;
    return doesWork && !!last && !!place && /^(rescue|else|ensure)\b/.test(textIn(place.file, last));
  }

  /** Where `initialize` only copies, the locals are its arguments and no more, so an entry can serve as a helper. */
  private canTakeLocalsAsTheyAre(method: Method): boolean {
    const { parameters = [], statements = [] } = this.flow.initializer?.body ?? {};
    const counts = [statements.length, this.flow.copies.size, this.flow.variables().length];
    // Before a method's own parameters, an optional one would have become a keyword.
    const hasOwn = Boolean(method.body?.parameters.length);
    const keepsPosition = parameters.every(({ kind }) => kind === "required" || (kind === "optional" && !hasOwn));
    return keepsPosition && counts.every((count) => count === parameters.length);
  }
}
