/** Signs that one mix-in was written with the other in mind, though neither includes the other. */
import type { Declaration, Evidence } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { placeIn, textOf } from "../source-text.js";
import { isOnSelf } from "../written-method.js";
import { CALLED_BY_RUBY, instanceMethodsOf, type Rivalry } from "./collisions.js";
import { ownUsesOf } from "./other-users.js";

export function whyAcquainted(rivalry: Rivalry, front: Declaration, back: Declaration): Evidence | undefined {
  return (
    names(front, back) ??
    names(back, front) ??
    callsInto(rivalry, front, back) ??
    callsInto(rivalry, back, front) ??
    overrides(front, back)
  );
}

/** In its code, in a comment, or in its own name: `Mysql::Quoting` is a variant of `Quoting`. */
function names(module: Declaration, other: Declaration): Evidence | undefined {
  const [name = ""] = other.name
    .replace(/::(?:Class|Instance)Methods$/, "")
    .split("::")
    .slice(-1);
  // `Search.new` and `Search::Query` are more likely to mean a class of that name.
  const pattern = new RegExp(`${namePattern(name).source}(?!\\.\\w|::[A-Z][a-z])`);
  const isNamed = pattern.test(module.name) || module.name.startsWith(`${other.name}::`);
  const naming = module.definitions.find(({ whole }) => isNamed || pattern.test(textOf(whole)));
  return naming && { message: `${module.name} names ${other.name}`, place: naming.place };
}

/** It calls a method that the host has from the other alone. */
function callsInto({ host, side }: Rivalry, module: Declaration, other: Declaration): Evidence | undefined {
  const isOthers = (name: string): boolean =>
    other.ownMethod(name, "instance") !== undefined &&
    module.findMethods(name, "instance").length === 0 &&
    host.ownMethod(name, side) === undefined;
  for (const { body, statement } of instanceMethodsOf(module)) {
    const call = body?.calls.find((found) => isOnSelf(found) && isOthers(found.name));
    if (call)
      return { message: `${module.name} calls ${other.name}'s ${call.name}`, place: placeIn(statement.file, call) };
  }
  return undefined;
}

/** Only a private helper that the front module calls itself may have its name by chance. Any two may have `initialize`. */
function overrides(front: Declaration, back: Declaration): Evidence | undefined {
  const override = instanceMethodsOf(front).find(({ name, visibility, body }) => {
    const hidden = !CALLED_BY_RUBY.test(name) && back.ownMethod(name, "instance");
    if (!hidden) return false;
    const arePrivate = visibility === "private" && hidden.visibility === "private";
    return !arePrivate || Boolean(body?.supers.length) || ownUsesOf(front, name).length === 0;
  });
  return override && { message: `${override.symbol} is there to override ${back.name}'s`, place: override.place };
}
