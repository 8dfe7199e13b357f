/**
 * Rules write today's Ruby. For a project on an older one, this respells what they add to its code.
 * The project's own code cannot hold these forms, since its Ruby would refuse them.
 */
import type { Rule, RuleFinding, Settings } from "mixlint/rule";

/** On one line, or up to the `end` at the same margin. */
const FORWARDING_METHOD = /^([ \t]*)def (self\.)?([^\s(]+)\(\.\.\.\)(?:;.*; end$|\n[\s\S]*?^\1end$)/gm;
const FORWARDED = /(?<=\(|, )\.\.\.(?=\))/g;

/** Each form, with the Ruby that brought it and its older spelling. */
const RESPELLINGS: readonly [since: string, form: RegExp, older: string][] = [
  ["3.1", /^([ \t]*refine .* do\n[ \t]*)import_methods /gm, "$1include "],
  ["2.7", /(\binstance_method\([^()]+\))\.bind_call\(([^,\n]+), /g, "$1.bind($2).call("],
  ["2.7", /\.send\(:ruby2_keywords, \w+\)$/gm, "$& if respond_to?(:ruby2_keywords, true)"],
  ["2.6", /\.then (?=\{ \|set\| set\.equal\?)/g, ".yield_self "],
  ["2.5", /^([ \t]*[\w:.]+)\.alias_method (:\S+, :\S+)$/gm, "$1.send(:alias_method, $2)"],
  ["2.5", /\.singleton_class\.define_method\(/g, ".define_singleton_method("],
];

/** Forms that have no older spelling, newest first. */
const NEEDS: readonly [since: string, form: RegExp, name: string][] = [
  ["2.4", /\(freeze: false\)/, "clone(freeze: false)"],
  ["2.3", /= ObjectSpace\.each_object\(Module\)/, "an ObjectSpace that lists singleton classes"],
  ["2.1", /\.(?:prepend|include)[( ][A-Z]/, "a public prepend or include"],
  ["2.0", /^[ \t]*(?:prepend|refine) [A-Z]/m, "prepend or refine"],
];

export function writingProjectRuby(rule: Rule): Rule {
  return {
    ...rule,
    check: (context) =>
      rule.check({ ...context, report: (found) => context.report(respelled(found, context.settings)) }),
  };
}

function respelled(finding: RuleFinding, settings: Settings): RuleFinding {
  return {
    ...finding,
    suggest() {
      const { summary, code } = finding.suggest();
      return { summary: summary + upgradeNote(code, settings), code: forProjectRuby(code, settings) };
    },
    fix() {
      const fix = finding.fix?.();
      if (fix?.edits.some(({ text }) => upgradeNote(text, settings))) return undefined;
      return (
        fix && { ...fix, edits: fix.edits.map(({ place, text }) => ({ place, text: forProjectRuby(text, settings) })) }
      );
    },
  };
}

function upgradeNote(code: string, { isRubyOlderThan }: Settings): string {
  const [since, , name] = NEEDS.find(([since, form]) => form.test(code) && isRubyOlderThan(since)) ?? [];
  return since ? ` Upgrade Ruby first: it needs ${since}, for ${name}.` : "";
}

function forProjectRuby(code: string, { isRubyOlderThan }: Settings): string {
  const withSplats = code.replace(
    FORWARDING_METHOD,
    (method, margin: string, self: string | undefined, name: string) => {
      const since = method.includes(", ...)") ? "2.7.3" : "2.7";
      if (!isRubyOlderThan(since)) return method;
      // Without this, a newer Ruby would hand keywords on as a hash.
      const keywords = self ? `singleton_class.send(:ruby2_keywords, :${name})` : `ruby2_keywords :${name}`;
      return `${method.replace(FORWARDED, "*args, &block")}\n${margin}${keywords} if respond_to?(:ruby2_keywords, true)`;
    },
  );
  return RESPELLINGS.reduce(
    (text, [since, form, older]) =>
      text.search(form) >= 0 && isRubyOlderThan(since) ? text.replace(form, older) : text,
    withSplats,
  );
}
