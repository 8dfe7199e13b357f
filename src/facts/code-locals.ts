import type { CodeNode, LocalBinding } from "./code.js";

/** The locals that are known so far in one scope. A block's scope sees those of the scope around it. */
export class Locals<File> {
  readonly #bindings = new Map<string, LocalBinding<File>>();

  constructor(
    readonly scope: CodeNode<File>,
    readonly outer?: Locals<File>,
  ) {}

  /** No local is in sight so far. */
  get isEmpty(): boolean {
    return this.#bindings.size === 0 && (this.outer?.isEmpty ?? true);
  }

  find(name: string): LocalBinding<File> | undefined {
    return this.#bindings.get(name) ?? this.outer?.find(name);
  }

  /** A new one, which hides any of that name further out. */
  declare(name: string): LocalBinding<File> {
    const binding = this.#bindings.get(name) ?? { name, scope: this.scope, occurrences: [] };
    this.#bindings.set(name, binding);
    return binding;
  }

  assign(name: string): LocalBinding<File> {
    return this.find(name) ?? this.declare(name);
  }

  /** What a bare name reads, if it is no call. A block that lists no parameters has `it` and `_1`. */
  read(name: string): LocalBinding<File> | undefined {
    const isImplicit = this.scope.kind === "block" && !this.scope.listSpan && /^(?:it|_\d)$/.test(name);
    return this.find(name) ?? (isImplicit ? this.declare(name) : undefined);
  }
}
