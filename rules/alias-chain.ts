import { defineRule, hostsSharing, layersOf, listOf, prependInsteadOfChain, whyNoSuper } from "mixlint/rule";

export default defineRule({
  id: "alias-chain",
  summary: "A method that wraps its old self through an alias can be a prepended module that calls super.",
  coveredBy: ["monkey-patch", "patch-recursion"],
  docs: {
    why:
      "Saving a method under a second name and calling that from its replacement leaves a stray method behind, and " +
      "nothing in `ancestors` shows the wrapper. The chain recurses for ever if its file is loaded twice, if another " +
      "chain picks the same name, or if a prepended module wraps the same method. A prepended module has its own " +
      "place in method lookup, and reaches the original with `super`.",
    flagged: `class Mailer
  attr_accessor :to

  def deliver = "sent to #{to}"
end

class Mailer
  alias_method :deliver_quietly, :deliver
  def deliver = "#{deliver_quietly}, logged"
end`,
    preferred: `class Mailer
  attr_accessor :to

  def deliver = "sent to #{to}"
end

module LoggedDelivery
  def deliver = "#{super}, logged"
end

Mailer.prepend(LoggedDelivery)`,
    spares: [
      "A plain alias, an alias of a method to itself, and a replacement that never calls the saved method.",
      "A chain that is not in force: the method is restored or defined again, or a hook asks for it in vain.",
      "A wrapper that `super` cannot serve: it chooses between two saved methods, calls one on another object, " +
        "could run twice, or stands in for `prepend` on an old Ruby.",
      "The further hosts of a chain that a mix-in's hook makes. It is reported once, in the hook.",
    ],
    fix:
      "Unsafe. The new body moves into a prepended module where it stood, the call of the saved method becomes " +
      "`super`, and the alias goes. Where the class only inherits the method, `super` alone is enough. There is no " +
      "fix if the saved name is used elsewhere, or if another alias or a prepended module touches the same method.",
    whenToIgnore: "When a gem wraps the same method with an alias chain of its own, after your code has loaded.",
  },

  check(context) {
    const { declarations, report, spare } = context;
    for (const owner of declarations) {
      const chained = layersOf(owner);
      const alias = owner.methodHistory.find(({ how, place }) => how === "alias" && !place?.file.gem);
      if (alias && chained.length === 0) {
        spare(owner, { message: "no method is left wrapping the one that an alias saved", place: alias.place });
      }

      for (const layers of chained) {
        const chain = layers.at(-1) ?? layers[0];
        const { symbol, name, replacement } = chain;
        const [firstHost = owner, ...otherHosts] = hostsSharing(chain);
        const isFurtherHost = firstHost !== owner && layers.length === 1;
        const elsewhere = {
          message: `the hook that wraps ${name} is reported for another host`,
          place: replacement.place,
        };
        const reason = whyNoSuper(layers) ?? (isFurtherHost ? elsewhere : undefined);
        if (reason) {
          spare(owner, reason);
          continue;
        }
        const savedNames = listOf([...new Set(layers.map(({ savedAs }) => savedAs))]);
        const alsoOn = listOf(otherHosts.map((host) => host.name));
        report({
          subject: owner,
          symbol,
          place: replacement.place,
          message: `${symbol} wraps its old self through ${savedNames}, where super would do.${alsoOn && ` The hook does the same to ${alsoOn}.`}`,
          related: layers.flatMap(({ savedAs, statement, calls }) => [
            { message: `saved as ${savedAs}`, place: statement },
            ...calls.slice(0, 1).map(({ code }) => ({ message: "the saved method is called", place: code })),
          ]),
          ...prependInsteadOfChain(layers, context),
        });
      }
    }
  },
});
