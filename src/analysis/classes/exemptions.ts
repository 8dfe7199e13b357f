/** The options that the class rules share, and what the analyses need to know of a rule's run. */
import type { Graph } from "../../graph/model.js";
import type { OptionSpec } from "../../project/config/options.js";
import type { Settings } from "../settings.js";

export type ClassExemptions = {
  allowChildren: boolean;
  allowMixins: boolean;
  allowMacros: boolean;
  allowEscaping: boolean;
};

/** A rule's own context will do, if its options include `CLASS_EXEMPTIONS`. */
export interface ClassContext {
  readonly graph: Graph;
  readonly settings: Settings;
  readonly options: Readonly<ClassExemptions & { allowMethodObjects?: boolean }>;
}

const UNLESS_STRICT = { default: true, strict: false };

export const CLASS_EXEMPTIONS: Record<keyof ClassExemptions, OptionSpec<boolean>> = {
  allowChildren: { ...UNLESS_STRICT, description: "Spare a class that has a superclass other than `Object`." },
  allowMixins: {
    ...UNLESS_STRICT,
    description: "Spare a class that includes or prepends a module with instance methods, or an unknown one.",
  },
  allowMacros: { ...UNLESS_STRICT, description: "Spare a class that calls a class-level macro not known to be inert." },
  allowEscaping: {
    ...UNLESS_STRICT,
    description: "Spare a class that is passed, stored, tested for, or named in a string, YAML or a template.",
  },
};
