/** A suggestion for one chained call on a class that has to stay: a module of just the methods which that call runs. */
import type { Declaration, ModuleStyle, Suggestion, Use } from "mixlint/rule";
import { exampleCall, isBareName } from "../example-call.js";
import { reachableName } from "../reachable-name.js";
import { camelize } from "../source-text.js";
import { dispatchesWithState } from "../state.js";
import { rewriteBodies } from "./bodies.js";
import { DataFlow } from "./data-flow.js";
import { rewriteHeaders } from "./headers.js";
import { writtenMethods } from "./members.js";
import { Rewrite } from "./rewrite.js";
import { Roles } from "./roles.js";
import { sketchFunctions, sketchMethod } from "./sketch.js";

export function suggestForOneCall(klass: Declaration, use: Use, style: ModuleStyle): Suggestion {
  const name = use.instance?.next?.name ?? "call";
  const moduleName = `${klass.shortName}${camelize(name) || "Functions"}`;
  const flow = new DataFlow(writtenMethods(klass, "instance"));
  const entry = flow.functionNamed(name);
  const roles = new Roles(flow, new Set([name]));
  const canMove =
    entry?.how === "def" &&
    flow.timesCalled(entry) === 0 &&
    roles.of(entry) === "entry" &&
    !dispatchesWithState(
      klass,
      [entry, flow.initializer ?? entry].flatMap((each) => flow.reach(each)),
    );
  if (!canMove) return suggestWrapper(klass, moduleName, name, style);

  const rewrite = new Rewrite();
  rewriteBodies(rewrite, roles);
  rewriteHeaders(rewrite, roles, "def ");

  const edits = rewrite.edits();
  const reached = new Set([
    entry,
    ...(flow.initializer ? flow.reach(flow.initializer).slice(1) : []),
    ...flow.reach(entry),
  ]);
  if (rewrite.flaw || [...reached].some(({ how }) => how !== "def")) {
    return suggestWrapper(klass, moduleName, name, style);
  }
  const [first = "", ...helpers] = [...reached].map((each) => sketchMethod(each, edits));
  const call = exampleCall(moduleName, entry.name, roles.signatureFor(name).parametersFor([use]));
  return {
    summary: `Move it to a module function that takes the constructor's arguments too, and call ${call}.`,
    code: `${sketchFunctions(moduleName, [first], helpers, style)}\n\n${call}`,
  };
}

/** Where the method's code is not at hand, or cannot be moved out in one piece, all that can be offered is one place that builds the instance. */
function suggestWrapper(klass: Declaration, moduleName: string, name: string, style: ModuleStyle): Suggestion {
  const functionName = isBareName(name) ? name : "call";
  const method = `def ${functionName}(...)\n  ${exampleCall(`${reachableName(klass)}.new(...)`, name)}\nend`;
  return {
    summary: `Keep the instance, or build it in one module function, and call ${moduleName}.${functionName}.`,
    code: `${sketchFunctions(moduleName, [method], [], style)}\n\n${moduleName}.${functionName}`,
  };
}
