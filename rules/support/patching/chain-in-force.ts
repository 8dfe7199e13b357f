/** Whether a chain that is written is also made, and still stands once the project is loaded. */
import type { Method } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { isInProject, isSelfAlias, type WrittenMethod } from "../written-method.js";

/** A hook that first asks for the method makes no chain on a host which is not seen to have it. */
export function isSkippedByHook({ triggeredAt, isGuarded, original, aliasOf, statement }: WrittenMethod): boolean {
  if (!triggeredAt || !isGuarded || original || aliasOf === undefined) return false;
  const question = new RegExp(`(?:method_defined|respond_to|include)\\?[( ]+[:"']${namePattern(aliasOf).source}`);
  return question.test(statement.file.text.slice(0, statement.start));
}

/** A later body is sure to take the wrapper's place, and nothing has saved the wrapper by then. */
export function isOverwritten(wrapper: WrittenMethod): boolean {
  const { owner, name, side, statement, triggeredAt } = wrapper;
  const next = owner.methodHistory
    .slice(owner.methodHistory.indexOf(wrapper) + 1)
    .filter((method) => method.side === side && method.how !== "visibility" && !isSelfAlias(method))
    .find((method) => method.name === name || method.aliasOf === name);
  if (!isInProject(next) || next.name !== name || next.isConditional || next.isDeferred) return false;
  // Between files, the order of loading is a guess.
  if (next.statement.file !== statement.file && next.statement.file !== triggeredAt?.file) return false;
  return !isSavedAgain(wrapper, next);
}

function isSavedAgain({ owner, name, side, statement }: WrittenMethod, next: Method): boolean {
  const byMacro = owner.macros.filter(
    (macro) => macro.name === "alias_method_chain" && macro.arguments[0]?.name === name,
  );
  return (
    byMacro.length > 0 ||
    owner.savedMethods.some(
      (saved) =>
        saved.name === name &&
        saved.side === side &&
        saved.statement.file === next.statement?.file &&
        (saved.statement.file !== statement.file || saved.statement.start > statement.start),
    )
  );
}
