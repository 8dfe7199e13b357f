/** Rewrites the inside of a method: its variables become locals, and the functions that it calls are handed them. */

import { messageOf } from "../../analysis/callers.js";
import type { Code } from "../../analysis/code.js";
import { isSelfClass } from "../../analysis/idioms.js";
import { holds, placeIn } from "../../analysis/places.js";
import type { Draft } from "../draft.js";
import { startsLine } from "../layout.js";
import { printStatements } from "./body.js";
import { canStandAlone, endOfArguments, rewriteBuild } from "./call-sites.js";
import { type Doubt, doubt } from "./doubts.js";
import { isBareName } from "./names.js";
import { type Argument, argumentsOf, isCommandCall } from "./parameters.js";
import type { Plan } from "./plan.js";
import type { Scope } from "./scope.js";
import { type Access, assignmentOf, type InnerCall, isAskedIfDefined, SHARED } from "./state.js";

/** What `x = x + y` can be shortened for. */
const SELF_ASSIGNING = new Set(["||", "&&", "+", "-", "*", "/", "|", "&"]);

export class RoutineWriter {
  readonly doubts: Doubt[] = [];

  /** Where the class `stays`, the function is a copy in another module, and goes on naming the class. */
  constructor(
    private readonly plan: Plan,
    private readonly draft: Draft,
    private readonly scope: Scope,
    private readonly stays = false,
  ) {}

  /** Gives the statements that have become needless, such as `@size = size`. */
  rewrite(routine: Code): Code[] {
    const { plan, draft, scope } = this;
    const accesses = plan.state.accessesIn(routine);
    for (const { binding } of routine
      .inside("local", "parameter")
      .filter((code) => code.binding?.occurrences[0] === code)) {
      if (binding && scope.nameOf(binding)) draft.rename(binding, scope.nameOf(binding));
    }
    for (const access of accesses) this.replaceAccess(access);
    for (const code of routine.inside("call", "constant")) this.replaceClassReference(code);

    const builds = this.stays ? [] : plan.members.builds.filter(({ made }) => holds(routine, made));
    const steps = [
      ...plan.state.callsIn(routine).map((call) => ({ code: call.code, run: () => this.handOver(call) })),
      ...builds.map((build) => ({ code: build.call ?? build.made, run: () => rewriteBuild(draft, plan, build) })),
    ];
    // The inner calls first, since the outer ones are written anew from their arguments.
    for (const { code, run } of steps.sort((a, b) => a.code.end - a.code.start - (b.code.end - b.code.start))) {
      const obstacle = run();
      if (obstacle) this.doubts.push(doubt("unwritable", obstacle, code));
    }
    return this.tidyAssignments(routine, accesses);
  }

  expressionFor(variable: string): string {
    const holder = this.plan.state.holderOf(variable);
    return holder === SHARED ? `${this.scope.nameOf(SHARED)}[:${variable.slice(1)}]` : this.scope.nameOf(holder);
  }

  private replaceAccess({ code, variable }: Access): void {
    const { draft } = this;
    const text = this.expressionFor(variable);
    const asked = isAskedIfDefined(code);
    const isBareInterpolation = code.parent?.form === "interpolation" && code.parent.start === code.start - 1;
    if (asked) draft.replace(asked, `${this.scope.nameOf(SHARED)}.key?(:${variable.slice(1)})`);
    else if (code.form === "shorthand") {
      if (text !== code.name) draft.replaceName(code, text);
    } else {
      const { end } = code.listSpan ?? code.nameSpan ?? code;
      draft.replace({ file: code.file, start: code.start, end }, isBareInterpolation ? `{${text}}` : text);
    }
  }

  /** `self.class` is now self, and mostly goes without saying. */
  private replaceClassReference(code: Code): void {
    const { draft, plan, stays } = this;
    const { file, parent, name = "" } = code;
    const isOwnConstant =
      code.kind === "constant" && !code.child("scope") && plan.klass.constants.includes(name.split("::")[0] ?? "");
    if (stays && isOwnConstant) draft.replace(code, `${plan.klass.name}::${name}`);
    if (!isSelfClass(code) || !parent) return;
    if (stays) return draft.replace(code, plan.klass.name);
    if (plan.members.builds.some(({ made }) => made === parent)) return;

    const isNeedless =
      code.role === "scope"
        ? plan.klass.constants.includes(parent.name ?? "")
        : code.role === "receiver" && canStandAlone(parent);
    if (isNeedless && parent.nameSpan) draft.replace({ file, start: code.start, end: parent.nameSpan.start }, "");
    else draft.replace(code, "self");
  }

  private handOver({ code, callee }: InnerCall): string | undefined {
    const { plan, draft, scope } = this;
    const { file } = code;
    const isSent = !plan.members.named(code.name);
    const written = (isSent ? messageOf(code).name : code.name) ?? "";
    const name = plan.innerName(callee, written);
    const handed = plan.state.needs(callee).map((holder) => scope.nameOf(holder));
    if (handed.length === 0 && name === written) return undefined;
    const isEntry = plan.state.roleOf(callee) === "entry" && handed.length > 0;
    const [first, second] = code.arguments;
    if (isSent && first && !isEntry) return void draft.replace(first, [`:${name}`, ...handed].join(", "));
    if (isSent || !code.nameSpan || !isBareName(written)) return `${written} cannot take more arguments`;

    const list = isEntry ? plan.signatureOf(callee).join(this.argumentsForNew(), argumentsOf(code, draft)) : handed;
    if (!list) return `the arguments of ${written} cannot be joined to those of new`;
    const call = list.length > 0 ? `${name}(${list.join(", ")})` : name;
    if (code.form === "shorthand") draft.replaceName(code, call);
    else if (isEntry || !first) draft.replace({ file, start: code.nameSpan.start, end: endOfArguments(code) }, call);
    else {
      draft.replaceName(code, name);
      const gap = startsLine(first) ? "\n" : " ";
      if (list.length > 0) draft.insertBefore(first, `${list.join(`,${gap}`)},${gap}`);
      if (list.length > 0 && !second && isCommandCall(first)) {
        draft.insertBefore(first, "(");
        draft.insertAfter(first, ")");
      }
    }
    return undefined;
  }

  /** What `new` was given, from the variables that it was copied to. */
  private argumentsForNew(): Argument[] {
    return (this.plan.initializer?.parameters ?? []).map((parameter): Argument => {
      const value = this.expressionFor(this.plan.state.copyOf(parameter) ?? "");
      const { parameterKind, name } = parameter;
      if (parameterKind === "keyword") return { kind: "pair", key: name, value, text: `${name}: ${value}` };
      if (parameterKind === "rest") return { kind: "splat", text: `*${value}` };
      return parameterKind === "keyword-rest"
        ? { kind: "double-splat", text: `**${value}` }
        : { kind: "local", text: value };
    });
  }

  /** Assignments that made sense for an instance variable, but that nobody would write for a local. */
  private tidyAssignments(routine: Code, accesses: readonly Access[]): Code[] {
    const { scope, plan } = this;
    const isIdle = ({ code, variable }: Access): boolean => {
      const holder = plan.state.holderOf(variable);
      const isMemo = code.parent?.name === "||=" && scope.timesUsed(holder) === 1 && !code.enclosing("block", "loop");
      return holder !== SHARED && code.parent?.kind === "assign" && (isMemo || !scope.isRead(holder));
    };
    const idle = accesses.filter((access) => access.isWrite && isIdle(access)).map(({ code }) => code);
    const targets = [...accesses.map(({ code }) => code), ...routine.inside("local")].filter(assignmentOf);
    const isNeedless = (target: Code): boolean => {
      const value = assignmentOf(target)?.value;
      const name = scope.nameAt(target);
      return (name !== undefined && name === scope.nameAt(value)) || (idle.includes(target) && isInert(value));
    };

    for (const { parent } of idle) if (parent) this.keepOnlyValue(parent);
    for (const target of targets.filter((each) => each.parent?.kind === "assign" && !idle.includes(each))) {
      this.shorten(target);
    }
    return routine.statements.filter((statement) => {
      const assigned = targets.filter((target) => assignmentOf(target)?.statement === statement);
      const count = statement.child("target")?.all("target").length || 1;
      return assigned.length === count && assigned.every(isNeedless);
    });
  }

  /** A `begin` that only grouped the value's statements goes with the assignment. */
  private keepOnlyValue(assignment: Code): void {
    const { file, start, role } = assignment;
    const value = assignment.child("value") ?? assignment;
    const isGroup =
      value.form === "begin" && value.children.every((each) => each.role === "statement" && startsLine(each));
    if (isGroup && role === "statement" && startsLine(assignment) && value.children.length > 0) {
      this.draft.replace(assignment, printStatements(this.draft, value.children));
    } else this.draft.replace({ file, start, end: value.start }, "");
  }

  /** `@limit = limit || 5` becomes `limit ||= 5`. */
  private shorten(target: Code): void {
    const value = target.parent?.child("value");
    const [left, right] = value?.form === "binary" && SELF_ASSIGNING.has(value.name ?? "") ? value.children : [];
    const name = this.scope.nameAt(target);
    if (!right || !name || name !== this.scope.nameAt(left) || (target.binding && left?.binding === target.binding))
      return;
    this.draft.replace(placeIn(target.file, { start: target.end, end: right.start }), ` ${value?.name}= `);
  }
}

/** Working it out has no effect. */
function isInert(value: Code | undefined): boolean {
  const kinds = ["local", "literal", "string", "symbol", "array", "hash", "pair", "constant"];
  return value !== undefined && kinds.includes(value.kind) && value.children.every(isInert);
}
