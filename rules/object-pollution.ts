import {
  asModuleFunction,
  asOwnInclude,
  type Clash,
  clashesOf,
  defineRule,
  listOf,
  topLevelIncludes,
  whyApart,
} from "mixlint/rule";

export default defineRule({
  id: "object-pollution",
  summary: "A def or include at the top level gives its methods to every object.",
  docs: {
    why:
      "The top level belongs to `Object`, and so does a `def` in a Rake `namespace` or `task`. Every object in the " +
      "process gets the method. It replaces any other top-level method of that name, a gem's too, hides Kernel's, " +
      "and takes the calls that a `method_missing` was meant to get.",
    flagged: `task :sweep do
  def lock_path = "tmp/sweeper.lock"

  puts lock_path
end`,
    preferred: `module Sweeper
  module_function

  def lock_path = "tmp/sweeper.lock"
end

puts Sweeper.lock_path`,
    spares: [
      "Stand-alone scripts, the helpers that only scripts share, config files such as a `Gemfile`, and a `Rakefile`'s own top level.",
      "`def self.name`, and a `def` in any block but Rake's, which may have an owner.",
      "A polyfill behind a guard, and a conversion function with a capital, such as `Money()`.",
      "`Object.include` and `class Object`, which say what they do: see `monkey-patch`.",
    ],
    whenToIgnore: "The method is meant to be a global function, as in a DSL.",
  },

  check({ graph, declarations, report, spare }) {
    const subject = declarations.find(({ name }) => name === "Object");
    if (!subject) return;

    for (const { method, within } of graph.topLevelMethods) {
      const { name, symbol, place } = method;
      if (!place || place.file.gem) continue;
      const apart = whyApart(place, within, graph);
      if (apart) spare(subject, { ...apart, message: `${name}: ${apart.message}` });
      else if (method.isGuarded) spare(subject, { message: `${name} is defined only where it is missing`, place });
      else if (/^[A-Z]/.test(name)) spare(subject, { message: `${name} is a conversion function`, place });
      else {
        const where = within.length > 0 ? `in a Rake ${within.at(-1)}` : "at the top level";
        const finding = describe(
          `${name} is defined ${where}, so every object gets it.`,
          clashesOf(method, subject, graph),
        );
        report({ subject, symbol, place, ...finding, ...asModuleFunction(method, graph) });
      }
    }

    for (const { mixin, within } of topLevelIncludes(subject)) {
      const { module, place } = mixin;
      const apart = whyApart(place, within, graph);
      if (apart) spare(subject, { ...apart, message: `include ${module.name}: ${apart.message}` });
      else {
        const given = module.methods.filter(({ side }) => side === "instance");
        const clashes = given.flatMap((method) => clashesOf(method, subject, graph));
        const finding = describe(`${module.name} is included at the top level, so every object gets it.`, clashes);
        report({ subject, symbol: module.name, place, ...finding, ...asOwnInclude(mixin, graph) });
      }
    }
  },
});

function describe(opening: string, clashes: readonly Clash[]) {
  const effects = [...new Set(clashes.map(({ verb }) => verb))].map((verb) => {
    const names = [...new Set(clashes.filter((clash) => clash.verb === verb).map(({ what }) => what))];
    return `It ${verb} ${listOf(names.length > 3 ? [...names.slice(0, 2), `${names.length - 2} others`] : names)}.`;
  });
  return {
    message: [opening, ...effects].join(" "),
    related: clashes.flatMap(({ verb, what, place }) => (place ? [{ message: `it ${verb} ${what}`, place }] : [])),
  };
}
