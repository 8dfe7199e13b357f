/** Writes each instance method as a function: its header, and what it does first in place of `initialize`. */
import { type Code, trailingHeredocs } from "../../analysis/code.js";
import type { Method } from "../../graph/model.js";
import { Draft } from "../draft.js";
import { lineStart, startsLine } from "../layout.js";
import { enclosed, paragraphs } from "../write.js";
import { printStatements } from "./body.js";
import type { Doubt } from "./doubts.js";
import { usesBlock } from "./members.js";
import { listed } from "./parameters.js";
import type { Plan } from "./plan.js";
import { RoutineWriter } from "./routines.js";
import type { Scope } from "./scope.js";
import { sigOf, typedLocal, typedParameter, updateSig } from "./sorbet.js";
import { assignmentOf } from "./state.js";

const PASSED_ON = { rest: "*", "keyword-rest": "**", block: "&", forward: "..." } as const;

/** What a function does in place of `initialize`, and the parameters that it takes for that. */
interface SetUp {
  readonly parameters: string[];
  readonly code: string;
  /** Its last statement already gives the function's result. */
  readonly isAll: boolean;
}

export class FunctionWriter {
  readonly doubts: Doubt[] = [];

  /** `prefix` goes before each name. See `RoutineWriter` for `stays`. */
  constructor(
    private readonly plan: Plan,
    private readonly prefix: "" | "self.",
    private readonly stays = false,
  ) {}

  /** It takes the locals that it needs before its own arguments. */
  writeHelper(draft: Draft, method: Method, code: Code): void {
    const { plan } = this;
    const scope = plan.innerScope(method);
    this.rewriteInPlace(draft, scope, code);
    if (code.kind !== "def") return;

    const needs = plan.state.needs(method);
    const own = code.parameters.map((written) => ({
      written,
      kind: "required" as const,
      name: scope.nameAt(written) ?? "",
    }));
    const parameters = [...needs.map((holder) => scope.nameOf(holder)), ...code.parameters.map((p) => draft.print(p))];
    this.writeDef(draft, code, plan.innerName(method), {
      parameters,
      code: scope.declarations().join("\n"),
      isAll: false,
    });
    if (needs.length === 0) return;
    updateSig(draft, method, () => [
      ...needs.map((holder) => typedLocal(plan, method, holder, scope.nameOf(holder))),
      ...own.map((parameter) => typedParameter(plan, method, parameter)),
    ]);
  }

  /** It takes what `new` took, and does the work of `initialize` first. */
  writeEntry(draft: Draft, method: Method, code: Code): void {
    const scope = this.plan.outerScope(method);
    this.rewriteInPlace(draft, scope, code);
    if (code.kind !== "def") return;
    const [only, other] = code.statements;
    const result = other
      ? undefined
      : this.plan.state.accessesIn(code).find((each) => each.code === only && !each.isWrite);
    this.writeDef(draft, code, this.plan.outerName(method.name), this.setUp(draft, method, result?.variable));
  }

  /** The text of a function for an attribute. */
  reader(draft: Draft, method: Method): string {
    const variable = this.plan.members.variableOf(method) ?? "";
    const { parameters, code, isAll } = this.setUp(draft, method, variable);
    const result = new RoutineWriter(this.plan, draft, this.plan.outerScope(method)).expressionFor(variable);
    return enclosed(this.header(this.plan.outerName(method.name), parameters), code, !isAll && result);
  }

  /** Leaves the outer half in the method's place, and gives the text of the inner one. */
  split(draft: Draft, method: Method, code: Code, modifier: string): string {
    const { plan } = this;
    const inner = new Draft();
    this.writeHelper(inner, method, code);
    const signature = sigOf(method);

    const scope = plan.outerScope(method);
    const outer = new Draft();
    new RoutineWriter(plan, outer, scope).rewrite(code);
    const setUp = this.setUp(draft, method, undefined, outer);
    const passed = code.parameters.flatMap((parameter) => passingOn(parameter, scope) ?? []);
    const lacksBlock = usesBlock(code) && !passed.some((each) => /^&|^\.\.\./.test(each));
    const block = lacksBlock ? ["&block"] : [];
    const handed = plan.state.needs(method).map((holder) => scope.nameOf(holder));
    const call = plan.innerName(method) + listed([...handed, ...passed, ...block], 0);
    const header = this.header(plan.outerName(method.name), [...setUp.parameters, ...block]);
    replaceDef(draft, code, enclosed(header, setUp.code, call));
    return (signature ? `${inner.print(signature)}\n` : "") + modifier + inner.print(code);
  }

  private rewrite(draft: Draft, scope: Scope, routine: Code): Code[] {
    const writer = new RoutineWriter(this.plan, draft, scope, this.stays);
    const needless = writer.rewrite(routine);
    this.doubts.push(...writer.doubts);
    return needless;
  }

  private rewriteInPlace(draft: Draft, scope: Scope, code: Code): void {
    for (const statement of this.rewrite(draft, scope, code)) {
      if (statement !== code.statements.at(-1)) draft.remove(statement);
    }
  }

  /** `result` is the variable that the function does no more than return. `own` has the method's parameters. */
  private setUp(draft: Draft, method: Method, result: string | undefined, own = draft): SetUp {
    const { plan } = this;
    const { initializer } = plan;
    const [scope, signature] = [plan.outerScope(method), plan.signatureOf(method)];
    const moved = new Draft();
    const needless = initializer ? this.rewrite(moved, scope, initializer) : [];
    const work = initializer?.statements.filter((each) => !needless.includes(each) && !isFormality(each)) ?? [];

    const last = work.at(-1);
    const [write] = plan.state.writesOf(result ?? "");
    const assignment = write && write.code.parent === last ? assignmentOf(write.code) : undefined;
    const isAll = assignment !== undefined && scope.timesUsed(result ?? "") === 2;
    if (isAll) moved.replace(assignment.statement, moved.print(assignment.value));

    if (initializer?.parameters.length) {
      updateSig(draft, method, () => signature.parameters.map((each) => typedParameter(plan, method, each)));
    }
    const parameters = signature.print((parameter) =>
      (parameter.enclosing("def") === initializer ? moved : own).print(parameter),
    );
    return {
      parameters,
      code: [...scope.declarations(), printStatements(moved, work)].filter(Boolean).join("\n"),
      isAll,
    };
  }

  private header(name: string, parameters: readonly string[], column = 0): string {
    const opening = `def ${this.prefix}${name}`;
    return opening + listed(parameters, column + opening.length);
  }

  /** Changes as little as it can. Only a method on one line is written anew, to make room for more statements. */
  private writeDef(draft: Draft, code: Code, name: string, { parameters, code: setUp, isAll }: SetUp): void {
    const { file, start, nameSpan = code, listSpan } = code;
    const header = this.header(name, parameters, start - lineStart(file, start));
    const [first] = code.statements;
    const body = code.child("body");
    if (isAll || (setUp !== "" && (!first || !startsLine(first) || body?.form === "endless"))) {
      const statements = code.statements.map((statement) => draft.print(statement)).join("\n");
      return replaceDef(draft, code, enclosed(header, paragraphs(setUp, !isAll && statements)));
    }
    if (parameters.length > code.parameters.length)
      draft.replace({ file, start, end: (listSpan ?? nameSpan).end }, header);
    else if (this.prefix + name !== code.name) draft.replaceName(code, this.prefix + name);
    if (first && setUp !== "") draft.addAbove(first, `${setUp}\n`);
  }
}

function replaceDef(draft: Draft, code: Code, text: string): void {
  const end = trailingHeredocs(code).at(-1)?.heredoc?.end ?? code.end;
  draft.replace({ file: code.file, start: code.start, end }, text);
}

/** A statement of `initialize` that is only about the instance itself. */
export function isFormality(code: Code): boolean {
  return code.kind === "self" || code.kind === "super" || (code.isSelfCall && code.name === "freeze");
}

/** The argument that hands a parameter on as it is. */
function passingOn(parameter: Code, scope: Scope): string | undefined {
  const { parameterKind: kind = "required" } = parameter;
  const name = scope.nameAt(parameter) ?? "";
  if (kind === "keyword") return `${name}: ${name}`;
  if (kind === "destructured") return `[${parameter.parameters.map((each) => passingOn(each, scope)).join(", ")}]`;
  if (kind === "required" || kind === "optional") return name;
  // Before Ruby 3.2 a `*` with no name cannot be handed on, but then the method cannot read it either.
  const isRead = parameter.parent?.inside("splat", "double-splat").some((splat) => splat.children.length === 0);
  return name || isRead || kind === "block" || kind === "forward" ? PASSED_ON[kind] + name : undefined;
}
