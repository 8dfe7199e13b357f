import { anotherName, defineRule, shadowingsIn } from "mixlint/rule";

export default defineRule({
  id: "shadowed-method",
  summary: "A method takes, by accident, the name of one that Ruby or an ancestor relies on.",
  docs: {
    why:
      "Every object inherits names such as `hash`, `method` and `send`, and a framework's base class adds hundreds " +
      "more. A method, attribute or mix-in that picks one of them overrides it with no warning. The error then " +
      "comes from deep in code that nobody changed.",
    flagged: `class Upload
  attr_reader :path, :hash

  def initialize(path, hash)
    @path = path
    @hash = hash
  end
end`,
    preferred: `class Upload
  attr_reader :path, :checksum

  def initialize(path, checksum)
    @path = path
    @checksum = checksum
  end
end`,
    spares: [
      "An override that calls `super`, supplies an abstract method, or fits every call that is made of it.",
      "A name that nothing is seen to rely on, such as a reader named `method` or `format` that hides nothing in use.",
      "A call that is first asked about, or whose own method is overridden too.",
      "A `hash` that computes an Integer, or that comes with an `eql?`.",
    ],
    fix: "Unsafe. A private method of a class with no children is renamed, with its calls. Any other may have callers that mean either method.",
    whenToIgnore: "When the inherited code that makes the call is never used with this class.",
  },

  check({ graph, declarations, report, spare }) {
    for (const owner of declarations.filter(({ origin }) => origin === "project")) {
      const { shadowings, reasons } = shadowingsIn(owner, graph);
      for (const reason of reasons) spare(owner, reason);
      if (shadowings.length + reasons.length === 0) spare(owner, { message: "none of its methods hides another" });

      for (const shadowing of shadowings) {
        const { method, host, hidden, caller, outcome, steps } = shadowing;
        const where = host === owner ? "" : ` in ${host.name}`;
        report({
          subject: owner,
          symbol: method.symbol,
          place: method.place,
          message: `${method.symbol} hides ${hidden}${where}, so the call from ${caller} ${outcome}.`,
          related: steps,
          ...anotherName(shadowing),
        });
      }
    }
  },
});
