/** A module that saves a variable, swaps it and puts it back. */
import { textOf } from "../source-text.js";
import type { WrittenMethod } from "../written-method.js";
import { type Claim, instanceMethodsOf, writesOf } from "./collisions.js";

const ASSIGNMENT = /(@?\w+(?:\s*,\s*@?\w+)*)\s*=(?![=~>])\s*([^\n;#]+)/g;

/** Every method that assigns the variable saves it or restores it, and what is saved is restored. */
export function onlyBorrows(claim: Claim): boolean {
  const { name, methods } = claim;
  const isCurrentValue = (value: string): boolean => [name, name.slice(1), `self.${name.slice(1)}`].includes(value);
  const savedBy = (method: WrittenMethod): string[] =>
    assignmentsIn(method).flatMap(([target, value]) => (target !== name && isCurrentValue(value) ? target : []));
  const restores = (method: WrittenMethod, holders: readonly string[]): boolean =>
    assignmentsIn(method).some(([target, value]) => target === name && holders.includes(value));

  // Only a copy in another instance variable can be put back by another method.
  const kept = methods
    .flatMap(savedBy)
    .filter((holder) => holder.startsWith("@") && methods.some((method) => restores(method, [holder])));
  return methods.every(
    (method) =>
      (writesOf(claim, method).length > 1 && restores(method, savedBy(method))) ||
      savedBy(method).some((holder) => kept.includes(holder)) ||
      restores(method, kept),
  );
}

/** Without such a reader, the swap is made for someone else's code to see. */
export function readsBetweenSwaps({ module, name, methods }: Claim): boolean {
  return instanceMethodsOf(module).some(
    (method) =>
      !methods.includes(method) &&
      (method.body ? method.body.variables.some((use) => use.name === name) : `@${method.name}` === name),
  );
}

/** Each target with the start of its value, where that is a plain name or a copy. `a, b = b, c` gives two. */
function assignmentsIn({ statement }: WrittenMethod): [string, string][] {
  return [...textOf(statement).matchAll(ASSIGNMENT)].flatMap(([, targets = "", values = ""]) =>
    targets.split(",").map((target, index): [string, string] => {
      const value = values.split(",")[index] ?? "";
      return [target.trim(), value.trim().replace(/(?:&?\.(?:dup|clone))?(?:\s+(?:if|unless|end)\b.*)?$/, "")];
    }),
  );
}
