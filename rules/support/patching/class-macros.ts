/** Methods that a class macro makes for whichever class calls it. The macro is no patch on any one of them. */
import type { Evidence, Graph } from "mixlint/rule";
import { contains, textOf } from "../source-text.js";
import { isInProject, type WrittenMethod } from "../written-method.js";

/** A call with no receiver but self. A `def` or an `alias` lands where it is written. */
const ON_SELF = /^(?:self\.)?(?!(?:def|alias|undef)\b)[a-z_]\w*[ (]/;

export function whyByClassMacro(method: WrittenMethod, graph: Graph): Evidence | undefined {
  return method.triggeredAt ? isBySharedMacro(method, graph) : isForCaller(method);
}

/** Written in a class method that the class itself is never sent, so self is some subclass. */
function isForCaller({ owner, name, isDeferred, definition, statement, place }: WrittenMethod): Evidence | undefined {
  if (!isDeferred || owner.kind === "module" || !ON_SELF.test(textOf(statement))) return undefined;
  // Ruby's own classes are used as they are, unless the project shows otherwise.
  if ((owner.origin === "core" || owner.origin === "stdlib") && owner.subclasses.length === 0) return undefined;
  const macro = owner.methodHistory
    .filter(isInProject)
    .filter((found) => found.how === "def" && found.side === "singleton" && found.statement.file === statement.file)
    .find((found) => contains(found.statement, statement));
  // In `def self.install; String.class_eval do`, the class is named outright.
  if (!macro || (definition?.form === "eval" && contains(macro.statement, definition.place))) return undefined;
  if (owner.uses.some(({ call }) => call?.name === macro.name)) return undefined;
  return { message: `${name} goes to whichever subclass calls ${macro.name}`, place };
}

function isBySharedMacro({ owner, name, triggeredAt, statement }: WrittenMethod, graph: Graph): Evidence | undefined {
  const call = owner.macros.find(({ place }) => place.file === triggeredAt?.file && contains(place, triggeredAt));
  if (!call) return undefined;
  const user = graph.declarations.find(
    ({ origin, methodHistory }) =>
      origin === "project" &&
      methodHistory.some(
        (other) =>
          other.name === name && other.statement?.file === statement.file && other.statement.start === statement.start,
      ),
  );
  return (
    user && { message: `${name} comes from the macro ${call.name}, which ${user.name} calls too`, place: call.place }
  );
}
