import {
  type Collision,
  collisionFinder,
  defineRule,
  exemption,
  failingCallsOf,
  listOf,
  otherUsesOf,
  ownNames,
} from "mixlint/rule";

export default defineRule<{ spareCooperating: boolean }>({
  id: "mixin-collision",
  summary: "Two unrelated mix-ins of one host use the same instance variable or method name.",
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
      "Modules that include one another, come from one gem, or are never mixed in together.",
      "A method that calls `super`, or that supplies an abstract one, and a public one that neither the hidden " +
        "module nor the host calls.",
      "Modules that know of each other: one names, calls or overrides the other (`spareCooperating`).",
      "A method that does the same as the hidden one, or is there to override a default, unless a call is seen to " +
        "fail on it (`spareCooperating`).",
      "A variable, unless each module keeps a value of its own there and no other code takes part " +
        "(`spareCooperating`).",
      "Further hosts of the same collision: it is reported in the first, with the others as related places.",
    ],
    whenToIgnore: "When the modules are parts of one design, and share the name on purpose.",
  },
  options: { spareCooperating: exemption("Report a shared name only if it shows the signs of an accident.") },

  check({ graph, declarations, options, report, spare }) {
    const finder = collisionFinder(graph, options.spareCooperating);
    for (const host of declarations) {
      const { collisions, reasons } = finder.inHost(host);
      for (const reason of reasons) spare(host, reason);
      if (collisions.length + reasons.length === 0)
        spare(host, { message: "no two mix-ins that first meet here claim the same name" });

      for (const collision of collisions) {
        const [first = collision, ...others] = finder.everywhere(collision);
        if (first !== collision) {
          spare(host, {
            message: `its collision is reported once, in ${first.host.declaration.name}`,
            place: first.place,
          });
          continue;
        }
        report({
          subject: host,
          place: collision.place,
          message: describe(collision),
          related: [
            ...collision.claims.map(({ module, name, place }) => ({
              message: `${module.name} ${name.startsWith("@") ? "assigns" : "defines"} ${name}`,
              place,
            })),
            ...failingCallsOf(collision).map(({ call, error }) => ({ message: `this raises ${error}`, place: call })),
            ...otherUsesOf(collision).map((place) => ({ message: `${place.name} is used here too`, place })),
            ...others.map(({ host, place }) => ({ message: `they collide in ${host.declaration.name} too`, place })),
          ],
          ...ownNames(collision),
        });
      }
    }
  },
});

function describe({ host, modules, claims }: Collision): string {
  const names = [...new Set(claims.map(({ name }) => name))];
  const variables = names.filter((name) => name.startsWith("@"));
  const methods = names.filter((name) => !name.startsWith("@"));
  const arePrivate = claims.every(
    (claim) => variables.includes(claim.name) || claim.methods[0].visibility === "private",
  );
  const deeds = [
    variables.length > 0 && `assign ${listOf(variables)}`,
    methods.length > 0 &&
      `define ${arePrivate ? "the private " : ""}${listOf(methods)}, so that only ${modules[0]?.name}'s runs`,
  ];
  const parties = listOf(modules.map(({ name }) => name).toReversed());
  return `${host.declaration.name} mixes in ${parties}, which ${modules.length > 2 ? "all" : "both"} ${deeds.filter(Boolean).join(", and ")}.`;
}
