/** Rewrites a class whose instances are not needed as a module of functions, callers included. */

import { type Code, codeOf } from "../../analysis/code.js";
import { holds } from "../../analysis/places.js";
import type { Method } from "../../graph/model.js";
import type { ModuleStyle } from "../../project/config/options.js";
import { paragraphs } from "../write.js";
import { type Bodies, isAboutClassMethods, statementOf } from "./body.js";
import { rewriteBuild } from "./call-sites.js";
import { type Doubt, doubt } from "./doubts.js";
import { FunctionWriter } from "./functions.js";
import type { Plan } from "./plan.js";
import { applyStyle, chooseStyle } from "./style.js";

/** Gives what it could not rewrite. */
export function convert(bodies: Bodies, plan: Plan, configured: ModuleStyle): Doubt[] {
  const { draft } = bodies;
  const { members, state, readers } = plan;
  const style = chooseStyle(plan, configured);
  const writer = new FunctionWriter(plan, style === "def_self" ? "self." : "");

  const halves = new Map<Method, string>();
  const modifier = style === "extend_self" ? "" : "private_class_method ";
  for (const method of members.functions) {
    const [code, role] = [codeOf(method), state.roleOf(method)];
    if (!code) continue;
    if (role === "split") halves.set(method, writer.split(draft, method, code, modifier));
    else if (role === "entry") writer.writeEntry(draft, method, code);
    else writer.writeHelper(draft, method, code);
  }
  for (const statement of new Set(members.accessors.flatMap((method) => statementOf(method) ?? []))) {
    const kept = readers.filter((method) => statementOf(method) === statement);
    if (kept.length > 0) draft.replace(statement, paragraphs(...kept.map((method) => writer.reader(draft, method))));
    else bodies.remove(statement);
  }

  const gone = [...plan.forwarders, ...members.initializers].flatMap((method) => {
    const statement = statementOf(method);
    const heir = plan.functionNamed(method.name) ?? (plan.movesArguments ? plan.entries[0] : undefined);
    return statement ? [{ statement, heir: heir && statementOf(heir) }] : [];
  });
  for (const { statement } of gone) bodies.remove(statement);
  for (const symbol of bodies.symbols().filter(({ parent }) => !isAboutClassMethods(parent))) {
    const name = symbol.literalText ?? "";
    if (members.named(name) && !plan.functionNamed(name)) bodies.removeSymbol(symbol);
    else if (plan.renamed.has(name)) draft.replace(symbol, `:${plan.outerName(name)}`);
  }
  applyStyle(bodies, [...members.functions, ...readers], halves, style);
  for (const { statement, heir } of gone) bodies.moveComment(statement, heir);
  return [...writer.doubts, ...rewriteCallers(bodies, plan)];
}

function rewriteCallers({ draft, klass }: Bodies, plan: Plan): Doubt[] {
  const { builds, functions, initializers } = plan.members;
  const done = [...functions, ...initializers, ...plan.forwarders].map(codeOf);
  const isShown = (code: Code): boolean => klass.definitions.some(({ whole }) => holds(whole, code));
  // Backwards, so that an inner call is rewritten before the one whose arguments hold it.
  return builds.toReversed().flatMap((build) => {
    const obstacle = done.some((routine) => holds(routine, build.made)) ? undefined : rewriteBuild(draft, plan, build);
    return obstacle ? [doubt(isShown(build.made) ? "unwritable" : "fatal", obstacle, build.made)] : [];
  });
}
