/** Rewrites a class whose instances are not needed as a module of functions, callers included. */
import type { Declaration, Method, ModuleStyle, Use } from "mixlint/rule";
import { exampleCall } from "../example-call.js";
import { isInstantiation } from "../instances.js";
import { contains, textIn } from "../source-text.js";
import { accessedVariable, mayBeOnSelf, nameSpan } from "./accesses.js";
import { dropNew, isWrittenByName, moveArguments } from "./call-sites.js";
import { DataFlow } from "./data-flow.js";
import { isForwarder } from "./forwarders.js";
import { changeKeyword } from "./keyword.js";
import { removeMethod, removeNamesFromMacros } from "./members.js";
import { Rewrite } from "./rewrite.js";
import { applyStyle, chooseStyle, type Style } from "./style.js";
import { Threading } from "./threading.js";

export interface Conversion {
  rewrite: Rewrite;
  style: Style;
  flow: DataFlow;
  /** The class methods that went, because a function of the same name does all that they did. */
  forwarders: readonly Method[];
  /** How to call what was this instance method, on a module of the given name. */
  exampleCall(receiver: string, name: string): string;
}

/** With `movesArguments`, what `new` was given goes to the function. Without, it is dropped. */
export function convertToFunctions(klass: Declaration, configured: ModuleStyle, movesArguments: boolean): Conversion {
  const rewrite = new Rewrite();
  const methods = writtenMethods(klass, "instance");
  const instantiations = klass.uses.filter(isInstantiation);
  const calledNames = new Set(instantiations.flatMap(({ instance }) => instance?.next?.name ?? []));
  const flow = new DataFlow(movesArguments ? methods : methods.filter(({ name }) => name !== "initialize"));
  const threading = new Threading(rewrite, flow, calledNames);

  const accessors = methods.filter((method) => accessedVariable(method));
  const readers = accessors.filter(({ name }) => calledNames.has(name));
  const others = methods.filter((method) => method.name !== "initialize" && !accessors.includes(method));
  const style = chooseStyle(klass, others, configured);

  const { forwarders, renamed } = settleClashes(rewrite, klass, [...others, ...readers], instantiations);
  const nameOf = (name: string): string => renamed.get(name) ?? name;

  changeKeyword(rewrite, klass);
  for (const method of [...forwarders, ...methods.filter(({ name }) => name === "initialize")]) {
    removeMethod(rewrite, method);
  }
  removeNamesFromMacros(rewrite, klass, (macro, name) => macro.name === "private" && name === "initialize");
  for (const method of methods) renameWithin(rewrite, method, renamed);
  threading.rewriteBodies();

  // An inner call is rewritten before the one whose arguments hold it.
  for (const use of instantiations.toSorted((a, b) => b.place.start - a.place.start)) {
    const next = use.instance?.next;
    if (forwarders.some(({ statement }) => statement?.file === use.place.file && contains(statement, use.place)))
      continue;
    if (movesArguments && next && use.call?.arguments?.length) {
      moveArguments(rewrite, use, nameOf(next.name), threading.signatureFor(next.name));
      continue;
    }
    dropNew(rewrite, use, localsAround(klass, use));
    if (next && renamed.has(next.name) && isWrittenByName(use.place.file, next)) {
      rewrite.replace(use.place.file, nameSpan(next), nameOf(next.name));
    }
  }

  applyStyle(rewrite, klass, others, style, readers);
  threading.replaceAccessors(accessors, (name) => `def ${style === "def_self" ? "self." : ""}${nameOf(name)}`);
  threading.rewriteHeaders();
  if (movesArguments && methods.filter(({ name }) => name === "initialize").length > 1) {
    rewrite.block("it has more than one initialize");
  }

  return {
    rewrite,
    style,
    flow,
    forwarders,
    exampleCall: (receiver, name) => exampleCall(receiver, nameOf(name), threading.signatureFor(name).parameters),
  };
}

/** Replaced ones too: they may belong to another script, and are in any case still run. */
export function writtenMethods(klass: Declaration, side: Method["side"]): Method[] {
  return klass.methodHistory.filter(
    (method) => method.side === side && !["visibility", "remove", "undef"].includes(method.how) && !method.triggeredAt,
  );
}

/** A module has one method of each name, where the class could have one on each side. */
function settleClashes(
  rewrite: Rewrite,
  klass: Declaration,
  functions: readonly Method[],
  instantiations: readonly Use[],
): { forwarders: Method[]; renamed: Map<string, string> } {
  const forwarders: Method[] = [];
  const renamed = new Map<string, string>();
  for (const method of writtenMethods(klass, "singleton")) {
    const namesake = functions.findLast(({ name }) => name === method.name);
    if (!namesake) continue;
    if (isForwarder(method, namesake, instantiations)) {
      forwarders.push(method);
    } else {
      rewrite.block(`${method.name} is both a class method and an instance method`);
      if (/^\w+[?!]?$/.test(method.name)) renamed.set(method.name, `do_${method.name}`);
    }
  }
  return { forwarders: forwarders.filter(({ name }) => !renamed.has(name)), renamed };
}

/** Follows renamed methods, and `self.class`, which is now `self`. */
function renameWithin(rewrite: Rewrite, method: Method, renamed: ReadonlyMap<string, string>): void {
  const { name, place, body, how } = method;
  if (!place || !body || how === "alias") return;
  const { file } = place;
  const newName = renamed.get(name);
  if (newName && how === "def") rewrite.replace(file, place, newName);

  for (const call of body.calls.filter(mayBeOnSelf)) {
    const callee = renamed.get(call.name);
    if (callee && isWrittenByName(file, call)) rewrite.replace(file, nameSpan(call), callee);
    if (call.name !== "class" || !call.receiver || call.isRebound) continue;

    const namesConstant = /^::[A-Z]/.test(textIn(file, { start: call.end, end: call.end + 3 }));
    if (namesConstant) rewrite.replace(file, { start: call.start, end: call.end + 2 }, "");
    else rewrite.replace(file, { start: call.receiver.end, end: call.end }, "");
  }
}

function localsAround(klass: Declaration, { place }: Use): string[] {
  const { body } =
    klass.methodHistory.find(({ statement }) => statement?.file === place.file && contains(statement, place)) ?? {};
  return body ? [...body.locals, ...body.parameters.map(({ name }) => name)] : [];
}
