import { type Declaration, defineRule, type Evidence, type Rule, type RuleContext } from "mixlint/rule";

type HelperOptions = { suffixes: readonly string[] };

function evidenceOf(subject: Declaration): Required<Evidence>[] {
  const uses = subject.uses.map(({ place }) => ({ place, message: `used in ${place.file.path}` }));
  const ancestors = subject.ancestors.map(({ name }) => name).join(" ");
  return [...uses, ...subject.definitions.map(({ place, form }) => ({ place, message: `${form} ${ancestors}` }))];
}

function check({ graph, declarations, options, settings, report, spare }: RuleContext<HelperOptions>): void {
  for (const subject of declarations) {
    const place = subject.definitions[0]?.place;
    if (!place || !options.suffixes.some((suffix) => subject.name.endsWith(suffix))) continue;
    if (settings.isPublicApi(place.file.path) || settings.isRubyOlderThan("3.0")) {
      spare(subject, { message: "others rely on the name", place });
      continue;
    }
    const files = graph.filesNaming(subject.shortName).length;
    report({
      subject,
      place,
      message: `${graph.find(subject.name)?.name} is named in ${files} file, under ${settings.moduleStyle}.`,
      related: evidenceOf(subject),
      suggest: () => ({ summary: "Name it for what it does.", code: "module Dates\nend" }),
    });
  }
}

const rule: Rule<HelperOptions> = defineRule<HelperOptions>({
  id: "acme/no-helper",
  summary: "Name a module for what it does.",
  docs: { why: "Helper says nothing.", flagged: "module DateHelper; end", preferred: "module Dates; end" },
  options: { suffixes: { description: "The endings to flag.", default: ["Helper"] } },
  check,
});

export default [rule];
