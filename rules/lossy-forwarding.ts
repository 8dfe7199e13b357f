import {
  codeOf,
  defineRule,
  forwardingAll,
  type Graph,
  isGivenKeywords,
  type Loss,
  listOf,
  lossesOf,
  type Method,
  mayForward,
} from "mixlint/rule";

export default defineRule({
  id: "lossy-forwarding",
  summary: "A method that passes on *args loses the keywords or the block.",
  coveredBy: "method-missing-decorator",
  docs: {
    why:
      "Since Ruby 3, `*args` takes keywords as a plain hash and passes that on as one more positional argument, so " +
      "the target raises `ArgumentError` or takes the hash for something else. A block is passed on only by " +
      "`&block` or `super`. The rule looks at `method_missing`, and at methods that wrap another of their own name " +
      "through `super`, an alias or a saved method.",
    flagged: `class Understudy
  def initialize(actor) = @actor = actor
  def method_missing(name, *args, &block) = @actor.public_send(name, *args, &block)
end

p Understudy.new("Hark\\n").lines(chomp: true)`,
    preferred: `class Understudy
  def initialize(actor) = @actor = actor
  def method_missing(name, ...) = @actor.public_send(name, ...)
end

p Understudy.new("Hark\\n").lines(chomp: true)`,
    spares: [
      "A method that passes everything on: by `...`, `**options`, `ruby2_keywords`, or the block that `super` takes along.",
      "A target that is seen to take no keywords or no block, and a wrapped method whose source is missing.",
      "In an application, a `method_missing` in a class that nothing uses, and a subclass's override that no call gives keywords.",
      "A method that is defined under a condition, or that takes its options off `args` by hand.",
      "Keywords in an application on Ruby 2. A gem's users may run any Ruby.",
    ],
    fix:
      "Writes `...` where the arguments are only passed on, and otherwise adds `ruby2_keywords`, `**options` or " +
      "`&block`. It is safe when only keywords were lost, and every call in sight gives keywords that the target takes.",
    whenToIgnore: "The object behind a `method_missing` is known never to take keywords or a block.",
  },

  check({ graph, declarations, settings, report, spare }) {
    for (const subject of declarations) {
      for (const method of subject.methods.filter(mayForward)) {
        const { symbol, place } = method;
        if (!place || !codeOf(method)) continue;
        const isShipped = settings.isPublicApi(place.file.path);
        const keepsKeywords = settings.isRubyOlderThan("3.0") && !isShipped;
        const losses = lossesOf(method, graph).filter(({ cargo }) => cargo === "block" || !keepsKeywords);
        const reason = whyHarmless(method, losses, isShipped, graph);
        if (reason) {
          spare(subject, { message: `${symbol} ${reason}`, place });
          continue;
        }
        report({
          subject,
          symbol,
          place,
          message: describe(method, losses),
          related: losses.flatMap(({ cargo, relay, taker }) => [
            { message: `passed on without the ${cargo}`, place: relay.call },
            ...(taker?.place ? [{ message: `${taker.symbol} takes the ${cargo}`, place: taker.place }] : []),
          ]),
          ...forwardingAll(method, losses, graph, settings),
        });
      }
    }
  },
});

function whyHarmless(method: Method, losses: readonly Loss[], isShipped: boolean, graph: Graph): string | undefined {
  const { owner, name, isConditional } = method;
  if (losses.length === 0) return "loses nothing that its target is seen to take";
  if (isConditional) return "is defined under a condition, so perhaps only on Ruby 2";

  // Of an application's own classes, all callers are in sight.
  if (isShipped || owner.kind !== "class" || owner.origin !== "project") return undefined;
  if (name === "method_missing") return owner.uses.length === 0 ? "is in a class that nothing uses" : undefined;
  const isOverride = losses.every(({ relay }) => relay.via === "super");
  return isOverride && !isGivenKeywords(method, graph) ? "is an override that no call gives keywords" : undefined;
}

function describe({ symbol }: Method, losses: readonly Loss[]): string {
  const outcomes = losses.map(({ cargo, taker }) => {
    const target = taker?.symbol ?? "its target";
    return cargo === "block" ? `${target} gets no block` : `${target} gets no keywords, which can raise ArgumentError`;
  });
  const lost = listOf(losses.map(({ cargo }) => `the ${cargo}`));
  return `${symbol} passes its arguments on without ${lost}: ${outcomes.join("; ")}.`;
}
