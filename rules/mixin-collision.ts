import { type Declaration, defineRule, type Evidence, type RuleContext, type Side } from "mixlint/rule";
import { whyNoAccidents } from "./support/mixins/accidents.js";
import { type Claim, type Collision, isVariable, rivalClaims } from "./support/mixins/collisions.js";
import { type Meeting, meetingFinder } from "./support/mixins/meetings.js";
import { whyNoCollision } from "./support/mixins/no-collision.js";
import { usesOutside } from "./support/mixins/other-users.js";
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
      "Modules that know of each other: one names, calls or overrides the other, or is named after it " +
        "(`spareCooperating`).",
      "A name that other code uses or overrides, in any host of either module, their relatives or their views, or by " +
        "reflection. A rename would not be complete (`spareCooperating`).",
      "A name of three words or more, which two authors do not pick by chance (`spareCooperating`).",
      "A variable, unless each module gives it a value of its own and reads that back later. The values must differ, " +
        "and not come from the previous one. In a controller, both must be assigned in one request " +
        "(`spareCooperating`).",
      "A variable that parts of the host share, or that has an accessor for other modules to rely on, unless both " +
        "memoise it (`spareCooperating`).",
      "A private method, unless each module calls its own from code that runs in the host, the two differ, and the " +
        "hidden one is not a default to override (`spareCooperating`).",
      "A method that Ruby calls by name, except an `initialize` to which a bare `super` can be added in every host " +
        "(`spareCooperating`).",
      "A pair that already meets in a parent or in another mix-in: it is reported there, once.",
      "Further hosts of the same collision: it is reported in the first by path, with the others as related places.",
    ],
    whenToIgnore: "When the modules are parts of one design, and share the name on purpose.",
  },
  options: {
    spareCooperating: {
      description: "Report a shared name only if it shows the signs of an accident, and a rename is all that it takes.",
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
      if (sides.every(({ collisions, reasons }) => collisions.length + reasons.length === 0))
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

  const rivalries = rivalClaims(host, side).map(([first, second]) => ({ graph, host, side, first, second }));
  const doubts = options.spareCooperating ? whyNoAccidents(rivalries) : undefined;

  const reasons: Evidence[] = [];
  const byName = new Map<string, Collision>();
  for (const rivalry of rivalries) {
    const { first, second } = rivalry;
    const earlier = byName.get(first.name);
    const reason = whyNoCollision(rivalry) ?? doubts?.get(rivalry);
    const isNew = (claim: Claim): boolean => !earlier?.includes(claim);
    if (reason) reasons.push(reason);
    else byName.set(first.name, earlier ? [...earlier, ...[first, second].filter(isNew)] : [first, second]);
  }
  return { collisions: [...byName.values()], reasons };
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
