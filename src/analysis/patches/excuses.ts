/** Why a method that the project seems to write into someone else's class does not change that class. */
import type { Definition, Evidence, Graph } from "../../graph/model.js";
import { type Code, codeAt } from "../code.js";
import { isInProject, type WrittenMethod } from "../methods.js";
import { holds } from "../places.js";

export function whyNoPatch(method: WrittenMethod, graph: Graph): Evidence | undefined {
  const { name, statement, triggeredAt, place, definition } = method;
  // As with Sinatra's `set :root`, the project gives only the name, and uses the gem as it is meant to be used.
  const gem = statement.file.gem ?? triggeredAt?.file.gem;
  if (gem) return { message: `${name} is made by a macro of the ${gem} gem`, place };
  return (triggeredAt ? isBySharedMacro(method, graph) : isForCaller(method)) ?? (definition && isFallback(definition));
}

/** Written in a class method that the class itself is never sent, so self is some subclass. */
function isForCaller({ owner, name, isDeferred, statement, place }: WrittenMethod): Evidence | undefined {
  if (!isDeferred || owner.kind === "module") return undefined;
  // Ruby's own classes are used as they are, unless the project shows otherwise.
  if ((owner.origin === "core" || owner.origin === "stdlib") && owner.subclasses.length === 0) return undefined;
  const macro = owner.methodHistory
    .filter(isInProject)
    .find((method) => method.how === "def" && method.side === "singleton" && holds(method.statement, statement));
  if (!macro || !isSentToSelf(codeAt(statement))) return undefined;
  if (owner.uses.some(({ call }) => call?.name === macro.name)) return undefined;
  return { message: `${name} goes to whichever subclass calls ${macro.name}`, place };
}

/** In `def self.install; String.class_eval do`, the class is named outright. A `def` lands where it is written. */
function isSentToSelf(code: Code): boolean {
  const block = code.enclosing("block", "def");
  const isInNamedClass =
    block?.kind === "block" &&
    block.parent?.receiver?.kind === "constant" &&
    /_e(?:val|xec)$/.test(block.parent.name ?? "");
  return code.isSelfCall && !isInNamedClass;
}

function isBySharedMacro({ owner, name, triggeredAt, statement }: WrittenMethod, graph: Graph): Evidence | undefined {
  const call = owner.macros.find(({ place }) => holds(place, triggeredAt));
  const isMixin = owner.mixins.some((mixin) => holds(mixin.statement, triggeredAt));
  if (!call || isMixin) return undefined;
  const user = graph.declarations.find(
    ({ origin, methodHistory }) =>
      origin === "project" && methodHistory.some((other) => other.name === name && holds(statement, other.statement)),
  );
  const message = `${name} comes from the macro ${call.name}, which ${user?.name} calls too`;
  return user && { message, place: call.place };
}

/** A body that runs only where the name is free: under `unless defined?(Lock)`, or else `Lock = Lib::Lock`. */
function isFallback({ form, whole, declaration }: Definition): Evidence | undefined {
  if (form !== "class" && form !== "module") return undefined;
  const body = codeAt(whole);
  const names = (code: Code | undefined, name: string | undefined): boolean =>
    code?.kind === "constant" && code.name?.split("::").at(-1) === name?.split("::").at(-1);

  for (let branch = body; branch.parent; branch = branch.parent) {
    const choice = branch.parent;
    const question = choice.kind === "if" ? knownFalseIn(branch, choice) : undefined;
    if (question?.kind === "defined" && question.inside().some((code) => names(code, body.name))) {
      return { message: `it is defined only where ${declaration.name} is missing`, place: question };
    }
    const isChoice = choice.kind === "if" || choice.kind === "case" || branch.kind === "rescue";
    const naming = isChoice
      ? choice.inside("assign").find((assign) => !holds(branch, assign) && names(assign.child("target"), body.name))
      : undefined;
    if (naming) {
      return { message: `${body.name} is a fallback, defined only where that name is not given to it`, place: naming };
    }
  }
  return undefined;
}

/** The condition that must have failed for this branch to run. */
function knownFalseIn(branch: Code, choice: Code): Code | undefined {
  const condition = choice.child("condition");
  const runsIfTrue = (choice.name === "if") === (branch.role === "then");
  if (condition?.kind === "not") return runsIfTrue ? condition.child("value") : undefined;
  return runsIfTrue ? undefined : condition;
}
