/** The same questions put to Ruby and to the graph, with the answers as lines of text. */
import type { Graph } from "../../src/graph/model.js";

const PROBES = ["alpha", "beta", "gamma", "delta"];

/** Loads main.rb and describes every class and module named like `C3` or `M1`. */
export const REFLECT = `
$VERBOSE = nil
require_relative "main"
walk = ->(scope) { scope.constants(false).grep(/\\A[CM]\\d+\\z/).map { scope.const_get(_1) }.flat_map { [_1, *walk.(_1)] } }
all = walk.(Object)
label = ->(mod) { mod.singleton_class? ? "#{mod.attached_object.name}." : mod.name }
ours = ->(mod) { all.include?(mod.singleton_class? ? mod.attached_object : mod) }
all.sort_by(&:name).each do |mod|
  { instance: mod, singleton: mod.singleton_class }.each do |side, holder|
    puts "#{mod.name} #{side} line: #{holder.ancestors.select(&ours).map(&label).join(" ")}"
    methods = %w[public protected private].flat_map { |level| holder.send("#{level}_instance_methods", false).map { "#{level} #{_1}" } }
    puts "#{mod.name} #{side} methods: #{methods.sort.join(", ")}"
    owners = %i[${PROBES.join(" ")}].map do |name|
      holder.method_defined?(name) || holder.private_method_defined?(name) ? label.(holder.instance_method(name).owner) : "-"
    end
    puts "#{mod.name} #{side} owners: #{owners.join(" ")}"
  end
end
`;

export function reflectGraph(graph: Graph): string[] {
  const label = (name: string, side: string) => (side === "singleton" ? `${name}.` : name);
  return graph.declarations.flatMap((declaration) =>
    (["instance", "singleton"] as const).flatMap((side) => {
      const line = declaration
        .lookupLine(side)
        .filter((step) => step.declaration.origin === "project")
        .map((step) => label(step.declaration.name, step.side));
      const methods = declaration.methods.filter((m) => m.side === side).map((m) => `${m.visibility} ${m.name}`);
      const owners = PROBES.map((name) => {
        const [winner] = declaration.findMethods(name, side);
        return winner ? label(winner.owner.name, winner.side) : "-";
      });
      return [
        `${declaration.name} ${side} line: ${line.join(" ")}`,
        `${declaration.name} ${side} methods: ${methods.sort().join(", ")}`,
        `${declaration.name} ${side} owners: ${owners.join(" ")}`,
      ];
    }),
  );
}
