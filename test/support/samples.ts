/** Small Ruby files with one known finding each, for tests of everything around the rules. */
export const staticClass = (name: string): string => `class ${name}\n  def self.rate = 1\nend\n`;
export const patch = (...methods: string[]): string =>
  `class String\n${methods.map((method) => `  def ${method} = self\n`).join("")}end\n`;

export const SLUGGER = "class Slugger\n  def slug(title) = title.downcase\nend\n";
export const SLUGGER_CALL = 'puts Slugger.new.slug("A")\n';

/** A plugin's source. It flags every class whose name ends in `Manager`. */
export function managerPlugin({
  suggest = '() => ({ summary: "Rename it.", code: "class Other; end" })',
} = {}): string {
  return `import { defineRule } from "mixlint/rule";
export default defineRule({
  id: "no-manager",
  summary: "Name it for what it does.",
  docs: { why: "It says nothing.", flagged: "class Manager; end", preferred: "class Queue; end" },
  options: { suffix: { description: "The ending to flag.", default: "Manager" } },
  check({ declarations, options, report }) {
    for (const subject of declarations) {
      const place = subject.definitions[0]?.place;
      if (place && subject.name.endsWith(options.suffix)) report({ subject, place, message: "Vague.", suggest: ${suggest} });
    }
  },
});`;
}
