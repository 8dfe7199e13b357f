import { type Declaration, defineRule, type Evidence, type RuleContext, type Side } from "mixlint/rule";
import { type Claim, type Collision, isVariable, type Rivalry, rivalClaims } from "./support/mixins/collisions.js";
import { whyCooperating, whyNoCollision } from "./support/mixins/cooperation.js";
import { whyMethodIsHarmless } from "./support/mixins/harmless-methods.js";
import { whyVariableIsHarmless } from "./support/mixins/harmless-variables.js";
import { type Meeting, meetingFinder } from "./support/mixins/meetings.js";
import { usesOutside } from "./support/mixins/other-users.js";
import { overriderOf } from "./support/mixins/overridden.js";
import { suggestOwnNames } from "./support/mixins/rename-suggestion.js";
import { listOf } from "./support/ruby-names.js";

type Options = { spareCooperating: boolean };

interface Verdict {
  readonly collisions: readonly Collision[];
  /** Why the other shared names are spared. */
  readonly reasons: readonly Evidence[];
}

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
      "A module that the host has only through a test, or through an `include` on `Object`.",
      "A private method that is hidden only because an earlier `include` on `Object` voids the host's own.",
      "Modules that are mixed in under conditions which exclude each other, such as `if` and `else`.",
      "A private method that calls `super`, or that supplies an abstract one, which only raises.",
      "A variable that is assigned on another object, in a block such as `other.instance_eval`.",
      "Private methods that a third overrides, and a variable whose assigning methods the host overrides.",
      "A variable that a module only saves, swaps and restores for other code (`spareCooperating`).",
      "A variable that a module assigns only where it wraps the other's assignment with `super` (`spareCooperating`).",
      "A private method that is reached only through overridden public methods (`spareCooperating`).",
      "An override that a comment or a Sorbet signature declares, or that only the overridden module calls " +
        "(`spareCooperating`).",
      "Modules with two or more signs that they are written for each other: they share a namespace or a name, one " +
        "calls or wraps the other's methods, fills in its hook or only resets its variable, both take the value from " +
        "one method, or the host uses the name too (`spareCooperating`).",
      "A module that only sets the variable to `nil` in `initialize`, or swaps it for a copy (`spareCooperating`).",
      "A variable that only one of the two reads, since the other sets it for that one (`spareCooperating`).",
      "A variable with a name of three words or more, after an accessor that only one of them has, such as " +
        "`@current_billing_account`, unless both memoise it (`spareCooperating`).",
      "A variable that they assign in different actions of a Rails controller or mailer, directly or through helpers and " +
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
      "Further hosts of the same collision: it is reported in the first by path, with the others as related places.",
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
    const verdictOn = rememberingJudge(context);
    const meetingsOf = meetingFinder((host, side) => verdictOn(host, side).collisions);

    for (const host of context.declarations) {
      const sides = (["instance", "singleton"] as const).map((side) => ({ side, ...verdictOn(host, side) }));
      for (const reason of sides.flatMap(({ reasons }) => reasons)) context.spare(host, reason);
      if (sides.every(({ collisions }) => collisions.length === 0))
        context.spare(host, { message: "no two mix-ins that first meet here claim the same name" });

      for (const { side, collisions } of sides) {
        const own: Collision[] = [];
        for (const collision of collisions) {
          const [lead] = meetingsOf(collision);
          if (lead?.host === host && lead.side === side) own.push(collision);
          else if (lead) {
            const message = `the collision on ${collision[0].name} is reported once, in ${lead.host.name}`;
            context.spare(host, { message, place: lead.place });
          }
        }
        for (const group of groupByModules(own)) reportOnce(group, group.flatMap(meetingsOf), context);
      }
    }
  },
});

function reportOnce(
  collisions: readonly Collision[],
  [lead, ...rest]: readonly Meeting[],
  { graph, report }: RuleContext<Options>,
): void {
  if (!lead) return;
  const { host, side, place } = lead;
  const modules = collisions[0]?.map(({ module }) => module) ?? [];
  const others = new Map(rest.filter((each) => each.host !== host).map((each) => [each.host, each.place]));
  report({
    subject: host,
    place,
    message: describe(host, modules, collisions),
    related: [
      ...collisions.flat().map((claim) => ({
        message: `${claim.module.name} ${isVariable(claim) ? "assigns" : "defines"} ${claim.name}`,
        place: claim.place,
      })),
      ...[...others].map(([other, at]) => ({ message: `they collide in ${other.name} too`, place: at })),
    ],
    suggest: () =>
      suggestOwnNames(
        collisions,
        collisions.flatMap((each) => usesOutside(graph, host, side, each)),
      ),
  });
}

/** A host is asked about for its own sake, and again for each collision that it may share. */
function rememberingJudge(context: RuleContext<Options>): (host: Declaration, side: Side) => Verdict {
  const verdicts = { instance: new Map<Declaration, Verdict>(), singleton: new Map<Declaration, Verdict>() };
  return (host, side) => {
    const verdict = verdicts[side].get(host) ?? judge(host, side, context);
    verdicts[side].set(host, verdict);
    return verdict;
  };
}

function judge(host: Declaration, side: Side, { graph, options }: RuleContext<Options>): Verdict {
  if (!host.mixins.some((mixin) => mixin.side === side && mixin.module.origin === "project"))
    return { collisions: [], reasons: [] };

  const judged = rivalClaims(host, side).map(([first, second]) => {
    const rivalry = { graph, host, side, first, second };
    return {
      first,
      second,
      reason:
        whyNoCollision(rivalry) ??
        whyNeitherRuns(host, side, first) ??
        (options.spareCooperating ? whyHarmless(rivalry) : undefined),
    };
  });
  // A variable that only two overriding methods assign stands or falls with them.
  const reasonOfWriters = (front: Claim, back: Claim): Evidence | undefined => {
    const ofWriters = back.methods.map(
      (writer) =>
        judged.find(
          ({ first, second }) => !isVariable(first) && first.module === front.module && second.methods.includes(writer),
        )?.reason,
    );
    const areSameWriters = front.methods.every(({ name }) => back.methods.some((writer) => writer.name === name));
    const isOverridden = front.methods.every(({ body }) => !body?.supers.length);
    return options.spareCooperating && areSameWriters && isOverridden && ofWriters.every(Boolean)
      ? ofWriters[0]
      : undefined;
  };

  const reasons: Evidence[] = [];
  const byName = new Map<string, Collision>();
  for (const { first, second, reason: own } of judged) {
    const earlier = byName.get(first.name);
    const reason = own ?? reasonOfWriters(first, second);
    const isNew = (claim: Claim): boolean => !earlier?.includes(claim);
    if (reason) reasons.push(reason);
    else byName.set(first.name, earlier ? [...earlier, ...[first, second].filter(isNew)] : [first, second]);
  }
  return { collisions: [...byName.values()], reasons };
}

function whyNeitherRuns(host: Declaration, side: Side, front: Claim): Evidence | undefined {
  const [method] = isVariable(front) ? [] : front.methods;
  const ahead = method && overriderOf(method, host, side);
  return ahead && { message: `${ahead.symbol} overrides both mix-ins' methods`, place: ahead.place };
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
