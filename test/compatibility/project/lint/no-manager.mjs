import { defineRule } from "mixlint/rule";

export default defineRule({
  id: "no-manager",
  summary: "Name a class for what it does.",
  coveredBy: "static-class",
  docs: { why: "Manager says nothing.", flagged: "class JobManager; end", preferred: "class Jobs; end" },
  options: { suffix: { description: "The ending to flag.", default: "Manager" } },
  check({ declarations, options, report }) {
    for (const subject of declarations) {
      const place = subject.definitions[0]?.place;
      if (!place || subject.origin !== "project" || !subject.name.endsWith(options.suffix)) continue;
      const name = `${subject.shortName.slice(0, -options.suffix.length)}s`;
      report({
        subject,
        place,
        message: `${subject.name} does not say what it does.`,
        suggest: () => ({ summary: `Call it ${name}.`, code: `${subject.kind} ${name}\nend` }),
        fix: () => ({ edits: [{ place, text: name }], unsafeBecause: "callers are not renamed" }),
      });
    }
  },
});
