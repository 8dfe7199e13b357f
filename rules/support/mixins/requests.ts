/** Which actions of a Rails controller run a method. A request runs one action, with its callbacks. */
import type { Declaration, Evidence } from "mixlint/rule";
import { namePattern } from "../ruby-names.js";
import { textOf } from "../source-text.js";
import { isOnSelf, type WrittenMethod } from "../written-method.js";
import { type Claim, instanceMethodsOf, isVariable, type Rivalry } from "./collisions.js";

interface Controller {
  readonly methods: readonly WrittenMethod[];
  /** Each call that sets a callback or exports a helper, as written. */
  readonly callbacks: readonly string[];
}

/** A mailer too is built anew for each action. */
const RAILS_BASE = /^(?:ActionController::(?:Base|API|Metal)|ActionMailer::Base)$/;
const GEMS_CONTROLLER = /\wController$/;
/** Stands for every action, where we cannot tell which. */
const ANY_ACTION = "*";
/** It goes on to the next line after a comma or an opening bracket. */
const CALLBACK = /\b(?:(?:prepend_|append_)?(?:before|around|after)_(?:action|filter)|helper_method)\b(?:[,([]\s*|.)*/g;
const ONLY = /\bonly(?::|\s*=>)\s*(%[iw][[(][^\])]*[\])]|\[[\s\w:,"']*\]|:\w+)/;

export function whyInSeparateRequests({ host, side, first, second }: Rivalry): Evidence | undefined {
  const isController = host.ancestors.some(
    ({ name, origin }) => RAILS_BASE.test(name) || (origin !== "project" && GEMS_CONTROLLER.test(name)),
  );
  if (side !== "instance" || !isController || !isVariable(first)) return undefined;

  const controller = controllerOf(host);
  const [mine, theirs] = [actionsAssigning(first, controller), actionsAssigning(second, controller)];
  if ([...mine, ...theirs].includes(ANY_ACTION) || mine.some((action) => theirs.includes(action))) return undefined;
  return { message: `they assign ${first.name} in different actions, and a request runs one`, place: first.place };
}

function controllerOf(host: Declaration): Controller {
  const family = new Set([host]);
  for (const { subclasses } of family) for (const subclass of subclasses) family.add(subclass);
  const parts = [...new Set([...family].flatMap(({ ancestors }) => ancestors))].filter(
    ({ origin }) => origin === "project",
  );
  return {
    methods: parts.flatMap(instanceMethodsOf),
    callbacks: parts.flatMap(({ definitions }) =>
      definitions.flatMap(({ whole }) => textOf(whole).match(CALLBACK) ?? []),
    ),
  };
}

function actionsAssigning(claim: Claim, { methods, callbacks }: Controller): string[] {
  const reached = new Set(claim.methods);
  const actions: string[] = [];
  for (const method of reached) {
    const { name } = method;
    const callers = methods.filter(({ body }) => body?.calls.some((call) => call.name === name && isOnSelf(call)));
    const own = [...(mayBeAction(method) ? [name] : []), ...callbacks.flatMap((call) => actionsOf(call, name))];
    actions.push(...(own.length === 0 && callers.length === 0 ? [ANY_ACTION] : own));
    for (const caller of callers) reached.add(caller);
  }
  return actions;
}

function mayBeAction({ how, visibility, body }: WrittenMethod): boolean {
  return how === "def" && visibility === "public" && body?.parameters.length === 0;
}

/** The actions for which this callback runs the named method. */
function actionsOf(callback: string, name: string): string[] {
  const withoutActions = callback.replace(ONLY, "").replace(/\bexcept(?::|\s*=>)\s*(?:%?\w?\[[^\]]*\]|:\w+)/, "");
  if (!namePattern(name).test(withoutActions)) return [];
  return (
    ONLY.exec(callback)?.[1]
      ?.replace(/^%[iw]/, "")
      .match(/\w+/g) ?? [ANY_ACTION]
  );
}
