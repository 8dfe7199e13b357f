/** What to write for a method that a macro makes. The call stays whole, since no plain method does all that it does. */
import type { Graph, Side, Suggestion } from "mixlint/rule";
import { symbolLiteral } from "../ruby-names.js";
import { contains, excerpt, indent } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";
import { qualifyConstants } from "./constant-scope.js";
import { moduleAround } from "./moved-method.js";
import { patchModuleName } from "./patch-module-name.js";

const MACRO = /^((?:[\w:]+\.)*)(?:(?:__)?send(?:__)?([( ])\s*:(\w+),\s*|(\w+))/;
const DELEGATION = /^(?:delegate|def_\w*delegators?)$/;
/** These are looked up from the class that the macro is called on. */
const SCOPED_TARGET = /(?<![:\w])(?::["']?|["'])(?:[A-Z]|@@)/;

/** Every method of one call gets the same suggestion. */
export function suggestForMacro(graph: Graph, patch: WrittenMethod): Suggestion | undefined {
  const { owner, how, statement, definition } = patch;
  const written = excerpt(statement);
  const match = how === "macro" ? MACRO.exec(written) : null;
  if (!match) return undefined;

  const [head, receiver = "", opening = "", sent, called] = match;
  const macro = sent ?? called ?? "";
  const call = qualifyConstants(macro + opening + written.slice(head.length), definition);
  const made = owner.methodHistory
    .filter(isInProject)
    .filter((method) => method.how === "macro" && method.statement.file === statement.file)
    .filter((method) => method.statement.start === statement.start);
  const name = (made[0] ?? patch).name.replace(/=$/, "");
  const isDelegation = DELEGATION.test(macro);
  const side = isDelegation ? patch.side : sideOfCall(patch, receiver);
  const module = patchModuleName(graph, { owner, name, side });
  const host = side === "instance" ? owner.name : `${owner.name}.singleton_class`;
  const isForwardable = isDelegation && (macro !== "delegate" || !/\bto(?::|\s*=>)/.test(call));
  const lines = [...(isForwardable ? ["extend Forwardable"] : []), call, ...visibilityCalls(made, side)].join("\n");
  const note = made.every(({ place }) => contains(statement, place))
    ? ""
    : " Take along the loop or the list that gives it its names.";

  if (isDelegation && !SCOPED_TARGET.test(call)) {
    return {
      summary: `Move the ${macro} call to a module, and prepend that.${note}`,
      code: `${moduleAround(module, lines)}\n\n${host}.prepend(${module})`,
    };
  }
  const hook = `def self.included(base)\n${indent(`base.class_eval do\n${indent(lines)}\nend`)}\nend`;
  return {
    summary: `Move the ${macro} call to a mix-in's included hook. It makes the same methods, and the mix-in shows in the ancestors.${note}`,
    code: `${moduleAround(module, hook)}\n\n${host}.include(${module})`,
  };
}

/** An attribute macro makes methods on both sides, so the method's own side does not tell. */
function sideOfCall({ statement, definition }: WrittenMethod, receiver: string): Side {
  const isInSingleton = definition?.singletonBlocks.some((block) => contains(block, statement));
  return isInSingleton || receiver.includes("singleton_class") ? "singleton" : "instance";
}

function visibilityCalls(made: readonly WrittenMethod[], side: Side): string[] {
  return made
    .filter(({ visibility }) => visibility !== "public")
    .map(
      (method) => `${method.side === side ? method.visibility : "private_class_method"} ${symbolLiteral(method.name)}`,
    );
}
