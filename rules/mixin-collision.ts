import { type Declaration, defineRule, type Evidence, type Place, type RuleContext, type Side } from "mixlint/rule";
import { type Claim, type Collision, isVariable, type Rivalry, rivalClaims } from "./support/mixins/collisions.js";
import { whyCooperating, whyNoCollision } from "./support/mixins/cooperation.js";
import { whyMethodIsHarmless } from "./support/mixins/harmless-methods.js";
import { whyVariableIsHarmless } from "./support/mixins/harmless-variables.js";
import { usesOutside } from "./support/mixins/other-users.js";
import { suggestOwnNames } from "./support/mixins/rename-suggestion.js";
import { listOf } from "./support/ruby-names.js";

type Options = { spareCooperating: boolean };

export default defineRule<Options>({
  id: "mixin-collision",
  summary: "Two unrelated mix-ins of one host use the same instance variable or private method name.",
  docs: {
    why:
      "Mix-ins share one namespace of methods and instance variables with their host and with each other. When two " +
      "that know nothing of each other pick the same name, one overwrites the other's state, or runs in place of " +
      "the other's helper. Each works alone, so its own tests pass.",
    flagged: `module Paged
  def turn_to(page) = @position = page
  def page = @position
end

module Ranked
  def rank!(place) = @position = place
  def rank = @position
end

class Article
  include Paged
  include Ranked
end`,
    preferred: `module Paged
  def turn_to(page) = @page = page
  def page = @page
end

module Ranked
  def rank!(place) = @rank = place
  def rank = @rank
end

class Article
  include Paged
  include Ranked
end`,
    spares: [
      "Modules that include or extend one another.",
      "A private method that calls `super`, or that supplies one which raises `NotImplementedError`.",
      "Modules with two or more signs that they are written for each other: they share a namespace or a name, one " +
        "calls or wraps the other's methods, fills in its hook or only resets its variable, both take the value from " +
        "one method, or the host uses the name too (`spareCooperating`).",
      "A module that only sets the variable to `nil` in `initialize`, or swaps it for a copy (`spareCooperating`).",
      "A variable that only one of the two reads, since the other sets it for that one (`spareCooperating`).",
      "A variable with a name of three words or more, after an accessor that only one of them has, such as " +
        "`@current_billing_account`, unless both memoise it (`spareCooperating`).",
      "A variable that they assign in different actions of a Rails controller, directly or through helpers and " +
        "callbacks, since a request runs one action (`spareCooperating`).",
      "A variable that one module uses only in public methods which the other overrides (`spareCooperating`).",
      "Private methods that do the same, however they are spelled (`spareCooperating`).",
      "A private method that the overridden module never calls, that fills in the other's default, or that a gem " +
        "calls by name (`spareCooperating`).",
      "A private method that a part of the host, such as `Order::States`, overrides and never calls " +
        "(`spareCooperating`).",
      "A variable that both give the same value, that one only reads after a fallback such as `||= {}`, or that " +
        "each method assigns before it reads it (`spareCooperating`).",
      "A variable that the host's views read, or that a module sets only for other code to read (`spareCooperating`).",
      "A variable that parts of the host share, as `Server::Settings` and `Server::Shutdown` may, unless both " +
        "memoise it (`spareCooperating`).",
      "A pair that already meets in a parent or in another mix-in: it is reported there, once.",
    ],
    whenToIgnore: "When the modules are parts of one design, and share the name on purpose.",
  },
  options: {
    spareCooperating: {
      description: "Spare a name that two modules are seen to share on purpose, or without harm.",
      default: true,
      strict: false,
    },
  },

  check(context) {
    for (const host of context.declarations) {
      const found = (["instance", "singleton"] as const).flatMap((side) =>
        groupByModules(collisionsIn(host, side, context)).map((collisions) => ({ side, collisions })),
      );
      if (found.length === 0)
        context.spare(host, { message: "no two mix-ins that first meet here claim the same name" });

      for (const { side, collisions } of found) {
        const modules = collisions[0]?.map(({ module }) => module) ?? [];
        const place = whereTheyMeet(host, side, modules);
        if (!place) continue;
        context.report({
          subject: host,
          place,
          message: describe(host, modules, collisions),
          related: collisions.flat().map((claim) => ({
            message: `${claim.module.name} ${isVariable(claim) ? "assigns" : "defines"} ${claim.name}`,
            place: claim.place,
          })),
          suggest: () =>
            suggestOwnNames(
              collisions,
              collisions.flatMap((each) => usesOutside(context.graph, host, side, each)),
            ),
        });
      }
    }
  },
});

function collisionsIn(host: Declaration, side: Side, { graph, options, spare }: RuleContext<Options>): Collision[] {
  if (!host.mixins.some((mixin) => mixin.side === side && mixin.module.origin === "project")) return [];

  const judged = rivalClaims(host, side).map(([first, second]) => {
    const rivalry = { graph, host, side, first, second };
    return {
      first,
      second,
      reason: whyNoCollision(rivalry) ?? (options.spareCooperating ? whyHarmless(rivalry) : undefined),
    };
  });
  // A variable that only two overriding methods assign stands or falls with them.
  const reasonOfWriters = (front: Claim, back: Claim): Evidence | undefined => {
    const reasons = back.methods.map(
      (writer) =>
        judged.find(
          ({ first, second }) => !isVariable(first) && first.module === front.module && second.methods.includes(writer),
        )?.reason,
    );
    const areSameWriters = front.methods.every(({ name }) => back.methods.some((writer) => writer.name === name));
    const isOverridden = front.methods.every(({ body }) => !body?.supers.length);
    return options.spareCooperating && areSameWriters && isOverridden && reasons.every(Boolean)
      ? reasons[0]
      : undefined;
  };

  const byName = new Map<string, Collision>();
  for (const { first, second, reason: own } of judged) {
    const reason = own ?? reasonOfWriters(first, second);
    const earlier = byName.get(first.name);
    const isNew = (claim: Claim): boolean => !earlier?.includes(claim);
    if (reason) spare(host, reason);
    else byName.set(first.name, earlier ? [...earlier, ...[first, second].filter(isNew)] : [first, second]);
  }
  return [...byName.values()];
}

function whyHarmless(rivalry: Rivalry): Evidence | undefined {
  return whyCooperating(rivalry) ?? (isVariable(rivalry.first) ? whyVariableIsHarmless : whyMethodIsHarmless)(rivalry);
}

/** One finding for all the names that the same modules share. */
function groupByModules(collisions: readonly Collision[]): Collision[][] {
  const groups = new Map<string, Collision[]>();
  for (const collision of collisions) {
    const key = collision.map(({ module }) => module.name).join();
    groups.set(key, [...(groups.get(key) ?? []), collision]);
  }
  return [...groups.values()];
}

/** The last of the host's own `include`s that brings one of the modules. */
function whereTheyMeet(host: Declaration, side: Side, modules: readonly Declaration[]): Place | undefined {
  const places = host.mixins
    .filter((mixin) => mixin.side === side && !mixin.isDeferred)
    .filter(({ module }) => modules.some((wanted) => module.ancestors.includes(wanted)))
    .map(({ triggeredAt, place }) => triggeredAt ?? place);
  return places.findLast(({ file }) => file.gem === undefined);
}

function describe(host: Declaration, modules: readonly Declaration[], collisions: readonly Collision[]): string {
  const claims = collisions.map(([first]) => first);
  const variables = claims.filter(isVariable).map(({ name }) => name);
  const methods = claims.filter((claim) => !isVariable(claim)).map(({ name }) => name);
  const deeds = [
    ...(variables.length > 0 ? [`assign ${listOf(variables)}`] : []),
    ...(methods.length > 0 ? [`define the private ${listOf(methods)}, so that only ${modules[0]?.name}'s runs`] : []),
  ];
  const names = listOf(modules.map(({ name }) => name).toReversed());
  return `${host.name} mixes in ${names}, which ${modules.length > 2 ? "all" : "both"} ${deeds.join(", and ")}.`;
}
