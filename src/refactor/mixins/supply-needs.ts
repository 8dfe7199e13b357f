/** Gives a host what its mix-in calls. */
import { messageOf } from "../../analysis/callers.js";
import { codeAt } from "../../analysis/code.js";
import { ownLineOf } from "../../analysis/hosts.js";
import { isInProject, isWritten } from "../../analysis/methods.js";
import type { UnmetNeed } from "../../analysis/mixins/unmet-needs.js";
import { nearestSpellings } from "../../base/spelling.js";
import { listOf } from "../../base/words.js";
import type { Declaration } from "../../graph/model.js";
import { Draft } from "../draft.js";
import type { Remedy, Suggestion } from "../remedy.js";
import { defOf, reopened } from "../sketch.js";
import { enclosed, finished } from "../write.js";

export function supplyNeeds(host: Declaration, needs: readonly [UnmetNeed, ...UnmetNeed[]]): Remedy {
  const [first] = needs;
  return {
    suggest: () => reordered(host, first) ?? withSupplier(host, needs) ?? withMethods(host, needs),
    whyNoFix: () => ({ message: `only you know what ${first.name} should do for ${host.name}` }),
  };
}

function reordered(host: Declaration, { name, module, place, tooLate }: UnmetNeed): Suggestion | undefined {
  const statements = tooLate && [tooLate, place].map((each) => new Draft().print(codeAt(each, "def", "call") ?? each));
  const isOnClass = tooLate && codeAt(tooLate).enclosing("singleton-class") !== undefined;
  if (!statements) return undefined;
  const [supply = "", line] = statements;
  return {
    summary: `Mix ${module.name} in only after ${host.name} has ${name}.`,
    code: finished(reopened(host, isOnClass ? enclosed("class << self", supply) : supply, line)),
  };
}

/** The module from which the other hosts have all of it. */
function withSupplier(host: Declaration, needs: readonly UnmetNeed[]): Suggestion | undefined {
  const [{ asked, elsewhere, module, caller }] = needs as [UnmetNeed];
  const supplier = elsewhere.find(
    ({ owner, side }) =>
      side === "instance" && owner.kind === "module" && needs.every(({ name }) => owner.ownMethod(name, side)),
  )?.owner;
  if (!supplier || supplier === module) return undefined;
  const line = `${asked.side === "instance" ? "include" : "extend"} ${supplier.name}`;
  return {
    summary: `Add \`${line}\`${caller ? "" : " above it"}, from which ${module.name}'s other hosts have ${listOf(needs.map(({ name }) => name))}.`,
    code: reopened(host, line),
  };
}

function withMethods(host: Declaration, needs: readonly UnmetNeed[]): Suggestion {
  const hints = needs.flatMap(({ name, asked }) => {
    const otherSide = asked.side === "instance" ? "singleton" : "instance";
    const misplaced = host.ownMethod(name, otherSide);
    if (misplaced) return ` It has ${misplaced.symbol}, but on the other side.`;
    const names = ownLineOf(asked).flatMap(({ declaration, side }) =>
      declaration.methods.filter((each) => each.side === side && isWritten(each)),
    );
    const candidates = names
      .filter(({ owner }) => !needs.some(({ module }) => module === owner))
      .map((each) => each.name);
    return nearestSpellings(
      name,
      candidates.filter((each) => each !== name),
      1,
    ).map((near) => ` The nearest name that it has is ${near}.`);
  });
  const isHook = needs.every(({ caller }) => !caller);
  return {
    summary: `Define ${listOf(needs.map(({ name }) => name))} in ${host.name}${isHook ? ", above the mix-in" : ""}.${hints.join("")}`,
    code: finished(reopened(host, ...needs.map(methodFor))),
    caveat: "The body is only a start: it must do for this host what the mix-in expects.",
  };
}

/** Another host's method, or else an outline with the call's own arguments for parameters. */
function methodFor({ name, asked, call, elsewhere, module }: UnmetNeed): string {
  const receiver = asked.side === "singleton" ? "self." : "";
  const copy = elsewhere
    .filter(isInProject)
    .map((method) => defOf(method, receiver))
    .find(Boolean);
  if (copy) return copy;
  const given = call ? messageOf(call).arguments : [];
  const names = given.map((argument) =>
    argument.kind === "local" || argument.kind === "pair" ? argument.name : undefined,
  );
  const parameters = given.map(({ kind }, index) => `${names[index]}${kind === "pair" ? ":" : ""}`);
  const isPlain = names.every((each) => each && /^[a-z_]\w*$/.test(each)) && new Set(names).size === names.length;
  const list = isPlain ? parameters.join(", ") : name.endsWith("=") ? "value" : "*arguments";
  return enclosed(
    `def ${receiver}${name}${list && `(${list})`}`,
    `raise NotImplementedError, "${module.name} needs ${name}"`,
  );
}
