/** What a method finds only because of where it is written: constants, class variables and locals. */
import { type Code, codeAt } from "../../analysis/code.js";
import { isUnseen, lineOf } from "../../analysis/hosts.js";
import type { WrittenMethod } from "../../analysis/methods.js";
import { ownerOf } from "../../analysis/patches/ownership.js";
import { holds, placeIn } from "../../analysis/places.js";
import type { Declaration, Definition, Graph } from "../../graph/model.js";
import type { Draft } from "../draft.js";
import { textOf } from "../layout.js";
import { enclosed, paragraphs } from "../write.js";

/** Where the module that takes over a method is written. */
export interface Home {
  /** The module's name, as seen from where it is mixed in. */
  readonly path: string;
  /** The module with this body, then the code that mixes it in. */
  write(body: string, use: string): string;
}

/** Spells out its constants and class variables, so that the method means the same outside its class. */
export function detach(draft: Draft, method: WrittenMethod): void {
  const holder = bodiesAround(method)[0]?.declaration;
  // From the inside out, since one may stand in the value of another.
  for (const code of codeAt(method.statement).everywhere("constant", "variable").toReversed()) {
    const scope = code.kind === "constant" ? scopeOf(code, method) : undefined;
    if (scope) draft.insertBefore(code, `${scope.name}${isOfSingleton(scope, code) ? ".singleton_class" : ""}::`);
    else if (holder && code.name?.startsWith("@@") && !isAloneWith(method, code.name)) reachInto(holder, code, draft);
  }
}

/** Within the bodies around it, if it may need a constant of theirs that we cannot list. */
export function homeFor(name: string, method: WrittenMethod, graph: Graph): Home {
  const bodies = bodiesAround(method);
  const within = (code: string): string => bodies.reduce((inner, body) => enclosed(headerOf(body), inner), code);
  const { definition } = method;
  // In `module Paperclip; Attachment.class_eval`, the patched name itself may be found only from within.
  const isNamedFromWithin =
    definition?.declaration.origin === "unknown" &&
    !textOf(definition.place).startsWith("::") &&
    bodies.some(({ declaration }) => declaration.isOpaque);
  if (isNamedFromWithin) {
    return { path: name, write: (body, use) => within(paragraphs(enclosed(`module ${name}`, body), use)) };
  }

  const isListed = ({ declaration }: Definition): boolean =>
    declaration.origin === "core" || ownerOf(declaration, graph).verdict === "own";
  // A reopening names the parent where it may run before the gem has defined the class.
  const mayDefineIt = bodies[0]?.superclass !== undefined && bodies[0].declaration.origin === "gem";
  const staysWithin = mayDefineIt || (unplacedConstants(method, graph).length > 0 && !bodies.every(isListed));
  return {
    path: staysWithin ? `${bodies[0]?.declaration.name}::${name}` : name,
    write(body, use) {
      const module = enclosed(`module ${name}`, body);
      return paragraphs(staysWithin ? within(module) : module, use);
    },
  };
}

/** Those that it has from an ancestor of its class. A module nested in the class does not see them. */
export function inheritedConstants(method: WrittenMethod): Code[] {
  const lexical = bodiesAround(method).map(({ declaration }) => declaration);
  return constantsIn(method).filter((constant) => {
    const scope = scopeOf(constant, method);
    return scope !== undefined && !lexical.includes(scope);
  });
}

/** Those that may come from an ancestor which we cannot see. `Rails.env` and `Faraday::Error` are taken to be global. */
export function possiblyInheritedConstants(method: WrittenMethod, graph: Graph): Code[] {
  const { owner } = method;
  if (owner.origin !== "project" || !lineOf(owner, "instance").some(isUnseen)) return [];
  const isLibrary = ({ name = "", role, parent }: Code): boolean =>
    name.includes("::") || (role === "receiver" && /[a-z]/.test(name) && parent?.name !== "new");
  return unplacedConstants(method, graph).filter((constant) => !isLibrary(constant));
}

/** The locals that a `define_method` block has from the code around it. A `module` body would shut them out. */
export function outerLocals({ statement }: WrittenMethod): Code[] {
  const locals = codeAt(statement).inside("local");
  return locals.filter(({ binding }) => !holds(statement, binding?.scope));
}

function constantsIn({ statement }: WrittenMethod): Code[] {
  const code = codeAt(statement);
  return code.everywhere("constant").filter((constant) => isLookedUp(constant) && !holds(code.receiver, constant));
}

function isLookedUp(constant: Code): boolean {
  return !constant.name?.startsWith("::") && !constant.child("scope");
}

function headOf({ name = "" }: Code): string {
  return name.replace(/::.*/, "");
}

function unplacedConstants(method: WrittenMethod, graph: Graph): Code[] {
  // The graph files a name that it cannot resolve under the top level, which does not show that it lives there.
  const isGlobal = (name: string): boolean =>
    graph.find(name) ? graph.find(name)?.origin !== "unknown" : graph.find("Object")?.constants.includes(name) === true;
  return constantsIn(method).filter((constant) => !scopeOf(constant, method) && !isGlobal(headOf(constant)));
}

/** The class or module that holds the constant, unless that is the top level. */
function scopeOf(constant: Code, method: WrittenMethod): Declaration | undefined {
  if (!isLookedUp(constant) || holds(codeAt(method.statement).receiver, constant)) return undefined;
  const lexical = bodiesAround(method).map(({ declaration }) => declaration);
  const scope = [...lexical, ...(lexical[0]?.ancestors ?? [])].find(({ constants }) =>
    constants.includes(headOf(constant)),
  );
  return scope?.name === "Object" ? undefined : scope;
}

/** The graph files a constant of `class << self` under the class, which Ruby does not. */
function isOfSingleton({ definitions }: Declaration, constant: Code): boolean {
  return definitions
    .flatMap(({ place, singletonBlocks }) => singletonBlocks.map((block) => codeAt(placeIn(place.file, block))))
    .flatMap(({ statements }) => statements)
    .some((statement) => (statement.child("target") ?? statement.child("name"))?.name === headOf(constant));
}

/** Innermost first. */
function bodiesAround({ definition }: WrittenMethod): Definition[] {
  const bodies: Definition[] = [];
  for (let body = definition; body; body = body.enclosing) {
    if (body.form === "class" || body.form === "module") bodies.push(body);
  }
  return bodies;
}

function headerOf({ form, place, superclass }: Definition): string {
  return `${form} ${textOf(place)}${superclass ? ` < ${textOf(placeIn(place.file, superclass))}` : ""}`;
}

/** A class variable that the method fills by itself, with `||=`, and that no other code has, can move with it. */
function isAloneWith({ owner, body }: WrittenMethod, name: string): boolean {
  const others = owner.methodHistory.flatMap((other) => (other.body === body ? [] : (other.body?.variables ?? [])));
  const fillsIt = body?.variables.some((use) => use.name === name && use.write === "memoize") === true;
  return fillsIt && ![...owner.bodyVariables, ...others].some((use) => use.name === name);
}

function reachInto({ name: holder }: Declaration, variable: Code, draft: Draft): void {
  const ask = (verb: string): string => `${holder}.class_variable_${verb}(:${variable.name}`;
  const [get, set, isDefined] = [`${ask("get")})`, `${ask("set")}, `, `${ask("defined?")})`];
  const question = variable.enclosing("defined");
  if (question?.inside().every((code) => code === variable || code.kind === "body")) {
    return draft.replace(question, isDefined);
  }
  const assignment = variable.role === "target" ? variable.parent : undefined;
  const value = assignment?.child("value");
  if (!assignment || !value) return draft.replace(variable, get);

  const operator = assignment.name?.slice(0, -1);
  const current = operator === "||" ? `(${isDefined} && ${get})` : get;
  const [open, close] = ["binary", "conditional", "assignment", "range"].includes(value.form) ? "()" : ["", ""];
  const head = { file: value.file, start: assignment.start, end: value.start };
  draft.replace(head, operator ? `${set}${current} ${operator} ${open}` : set);
  draft.insertAfter(value, operator ? `${close})` : ")");
}
