import { type Call, type Declaration, defineRule } from "mixlint/rule";
import { suggestMixin } from "./support/decorating/decorator-mixin.js";
import { type Forwarding, forwardingOf, whyNotForwarding } from "./support/decorating/forwarding.js";
import { whyNoMixin } from "./support/decorating/proxy-reasons.js";
import { counts, mainDefinition } from "./support/own-code.js";
import { listOf } from "./support/ruby-names.js";
import { textOf } from "./support/source-text.js";
import { unknownAncestor } from "./support/unknown-ancestors.js";
import { isInProject, type WrittenMethod } from "./support/written-method.js";

export default defineRule<{ spareProxies: boolean }>({
  id: "method-missing-decorator",
  summary: "A wrapper that forwards a whole API through method_missing can be a mix-in on the object itself.",
  docs: {
    why:
      "Such a wrapper does Ruby's dispatch over again, more slowly. It is not the object that it stands for, so " +
      "`is_a?` and `case` do not know it, and the object's calls to its own methods pass it by. " +
      "`object.extend(Behaviour)` puts the new methods into the object's own lookup, where `super` reaches the old " +
      "ones and nothing needs forwarding.",
    flagged: `class Numbered
  def initialize(io) = @io = io

  def gets
    line = @io.gets
    line && "#{@io.lineno}: #{line}"
  end

  def method_missing(name, ...) = @io.public_send(name, ...)
end`,
    preferred: `module Numbered
  def gets
    line = super
    line && "#{lineno}: #{line}"
  end
end

$stdin.extend(Numbered)`,
    spares: [
      "A wrapper that names what it forwards, with `def`, `def_delegators` or `delegate`.",
      "A `method_missing` that forwards nothing, as in null objects, hash-backed attributes and builders.",
      "A proxy that no mix-in could replace: it makes its own target, has several, stands for a number, has a parent " +
        "with behaviour of its own, gets its forwarding from a larger module, or is a class that forwards to its " +
        "instance (`spareProxies`).",
      "A wrapper whose target is seen to be swapped, frozen, a symbol or a number, or perhaps `nil` (`spareProxies`).",
      "A wrapper that needs to be a class: other code gets hold of it to call `new`, or it calls a macro such as " +
        "`validates`, includes a gem's module or one that reaches for the target, generates methods, has its own " +
        "`.new` or `.wrap`, or has subclasses that use its class methods (`spareProxies`).",
      "A wrapper whose `initialize` cannot be cut in two where it gets its target: it needs the instance before " +
        "then, sets the target under a condition, or returns early. Also one whose attribute would overwrite the " +
        "object's (`spareProxies`).",
      "A wrapper that is seen to change, or to keep values for, an object that other code uses as it is, such as " +
        "`Scoped.new(self, options)`. Also any wrapper of a process-wide object, such as `Log.instance` " +
        "(`spareProxies`).",
      "A wrapper that overrides a method which the object is known or likely to call on itself, such as a record's " +
        "column, or that overrides one on an object from a library or of unknown make (`spareProxies`).",
      "A wrapper that is a thing in its own right: a `Struct` or `Data`, a holder of several values, `Enumerable` or " +
        "`Comparable`, or one with its own `==` or `as_json`. Also one that freezes itself or hides a method " +
        "(`spareProxies`).",
      "A wrapper that Ruby code or a template tells from its target: by `is_a?` or `case`, by `__getobj__`, or by " +
        "getting the bare object from a wrapper that overrides its methods (`spareProxies`).",
      "A wrapper that is put around itself, or built where objects are cached or serialised (`spareProxies`).",
    ],
    whenToIgnore:
      "When the object must stay as it is: it is frozen, shared with code that should not see the new behaviour, " +
      "or copied with `dup`, which drops the mix-in. Also when it may be `nil`. " +
      "`extend` changes the object itself and cannot be undone, which is why this rule has no fix. " +
      "Such a wrapper can still name what it forwards, with `def_delegators`.",
  },
  options: {
    spareProxies: {
      description: "Spare a proxy that no mix-in could replace.",
      default: true,
      strict: false,
    },
  },

  check({ graph, declarations, options, settings, report, spare }) {
    for (const klass of declarations) {
      if (klass.kind !== "class" || klass.origin !== "project") continue;

      const forwarding = forwardingOf(klass);
      const place = forwarding && mainDefinition(klass)?.place;
      if (!forwarding || !place) {
        spare(klass, whyNotForwarding(klass));
        continue;
      }

      const reason = options.spareProxies ? whyNoMixin(klass, forwarding, graph, settings) : undefined;
      if (reason) {
        spare(klass, reason);
        continue;
      }

      report({
        subject: klass,
        place,
        message: describe(klass, forwarding),
        related: [{ message: "every unknown message is passed on", place: forwarding.place }],
        suggest: () => suggestMixin(klass, forwarding, graph),
      });
    }
  },
});

function describe(klass: Declaration, forwarding: Forwarding): string {
  if (forwarding.kind === "delegator") return `${klass.name} forwards a whole API as a child of ${forwarding.parent}.`;

  const forwards = `${klass.name} forwards a whole API to ${listOf(forwarding.targets)} through ${forwarding.kind}`;
  if (forwarding.kind === "delegate_missing_to") return `${forwards}.`;
  const faults = [
    ...(lacksRespondToMissing(klass, forwarding.method) ? ["has no respond_to_missing?"] : []),
    ...(losesKeywords(forwarding.method, forwarding.sends) ? ["loses keyword arguments on the way"] : []),
  ];
  return faults.length > 0 ? `${forwards}. It ${listOf(faults)}`.replace(/[^?]$/, "$&.") : `${forwards}.`;
}

function lacksRespondToMissing(klass: Declaration, { side }: WrittenMethod): boolean {
  if (unknownAncestor(klass, side) || klass.unknownMethods.length > 0) return false;
  return klass
    .findMethods("respond_to_missing?", side)
    .every((method) => (isInProject(method) ? !counts(klass, method.place) : method.owner.origin === "core"));
}

/** Since Ruby 3, `*args` turns keywords into a positional hash, unless the method is marked with `ruby2_keywords`. */
function losesKeywords({ owner, body }: WrittenMethod, sends: readonly Call[]): boolean {
  if (sends.some((send) => send.arguments?.some(({ kind }) => kind === "double-splat"))) return false;
  const kinds = body?.parameters.map(({ kind }) => kind) ?? [];
  if (!kinds.includes("rest") || kinds.includes("keyword-rest") || kinds.includes("forward")) return false;
  return !owner.macros.some(({ place }) => /^(?:send\W+)?ruby2_keywords\b.*\bmethod_missing\b/.test(textOf(place)));
}
