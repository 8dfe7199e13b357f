/** Small Ruby programs around one class, with uses that a fix can follow and uses that should stop it. */
import fc from "fast-check";

/** `Subject` stands for the class's name, and `Space` for its namespace. */
interface Feature {
  /** Goes into the class body. */
  members?: string;
  /** Runs after the class is loaded. */
  use?: string;
  /** Further files. The Ruby ones are loaded last. */
  files?: Record<string, string>;
}

export type Shape = "stateless" | "static";

/** An expression for the body of the class's one method. */
const BODIES = {
  harmless: ['"<#{text}>"', "text * 2", 'format("%s!", text)', "block_given? ? yield(text) : text"],
  blocking: [
    '"#{text} #{self.class.superclass}"',
    '"#{text} #{self.class.class}"',
    '"#{text} #{is_a?(Module)}"',
    '"#{text} #{respond_to?(:name)}"',
    '"#{text} #{Module === self}"',
    '"#{text} #{(name rescue "none")}"',
    '"#{text} #{to_s[0, 2]}"',
    '"#{text} #{frozen?} #{freeze && 1}"',
    '"#{text} #{tap { }.class.class}"',
    '"#{text} #{send(:class)}"',
    '"#{text} #{binding.receiver.class}"',
    '"#{text} #{methods.include?(:ancestors)}"',
  ],
};

const HARMLESS: Feature[] = [
  {},
  { members: "LIMIT = 3", use: "p Subject::LIMIT" },
  { members: "class Error < StandardError; end", use: "p Subject::Error" },
  { members: "def self.version = 2", use: "p Subject.version, Subject.send(:version)" },
  { members: "class << self\n  STEP = 1\n  def step = STEP\nend", use: "p Subject.step" },
  { members: "def self.page = <<-TEXT\n  kept as it is\nTEXT", use: "p Subject.page" },
  { use: "p Subject.name" },
  { files: { "more.rb": "class Subject\n  MORE = 1\nend\np Subject::MORE" } },
  { files: { "test/plain_test.rb": 'p CALL("from a test")' } },
];

const BLOCKING: Feature[] = [
  { use: "p Subject.superclass" },
  { use: "p Subject.class" },
  { use: "p Subject.is_a?(Class)" },
  { use: "p Subject.ancestors" },
  { use: "p Subject.respond_to?(:new)" },
  { use: "p Subject.instance_methods(false), Subject.singleton_methods.sort" },
  { use: "p Subject.allocate.class" },
  { use: "p Subject.send(:new).class" },
  { use: "p Subject.public_send(%w[n e w].join).class" },
  { use: "p Subject.method(:new).call.class" },
  { use: "p Subject.tap { |klass| p klass.new.class }.name" },
  { use: "p Subject.new.class.name" },
  { use: "p Subject.new.is_a?(Subject)" },
  { use: "p Subject.new.equal?(Subject.new)" },
  { use: "p [Subject].map(&:new).size" },
  { use: "Other = Subject\np Other.new.class" },
  { use: 'p Object.const_get("Subject").new.class' },
  { use: "p Object.const_get(Subject.name).new.class" },
  { use: "p Space.const_get(:SHORT).new.class" },
  { use: 'p Space.const_get("short".capitalize + "NUMBER").new.class' },
  { use: "p Space.constants.map { |name| Space.const_get(name).class }" },
  { use: "p Class.new(Subject).superclass" },
  { use: "p((Subject.new(1).class rescue 0))" },
  { members: "def self.kind = superclass", use: "p Subject.kind" },
  { members: "def self.kind = self.class", use: "p Subject.kind" },
  { members: "def self.lineage = ancestors", use: "p Subject.lineage" },
  { members: 'def self.make = eval("new")', use: "p Subject.make.class" },
  { members: "class << self\n  alias make new\nend", use: "p Subject.make.class" },
  { members: "def self.kind = singleton_class.superclass", use: "p Subject.kind" },
  { members: "def self.make = new", use: "p Subject.make.class" },
  { members: "def self.itself_again = self", use: "p Subject.itself_again.new.class" },
  { members: "def self.new(*) = super", use: "p Subject.new.class" },
  { members: "def self.run(text) = :other", use: 'p Subject.run("x")' },
  { members: "def self.format(*) = :other" },
  { members: "private def name = :helper", use: "p Subject.name" },
  { members: "private def rand = :helper\ndef self.roll = rand.class", use: "p Subject.roll" },
  { members: "KIND = self.class", use: "p Subject::KIND" },
  { members: "LINE = ancestors", use: "p Subject::LINE" },
  { files: { "test/child_test.rb": "class ChildNUMBER < Subject; end\np ChildNUMBER.superclass" } },
  { files: { "test/kept_test.rb": "kept = Subject.new\np kept.class" } },
  { files: { "test/passed_test.rb": "[Subject].each { |klass| p klass.new.class }" } },
  { files: { "test/case_test.rb": "p(case Subject.new when Subject then 1 else 2 end)" } },
  {
    files: {
      "test/stub_test.rb": 'Subject.define_singleton_method(:new) { Class.new { def run(*) = 0 }.new }\np CALL("a")',
    },
  },
  { files: { "test/mixin_test.rb": 'Subject.prepend(Module.new { def run(*) = :patched })\np CALL("a")' } },
  {
    files: {
      "test/patch_test.rb": 'Subject.class_eval { def run(text) = (@seen = [*@seen, text]) }\np CALL("a"), CALL("b")',
    },
  },
  { files: { "generated/client.rb": "p Subject.new.class" } },
  { files: { "generated/opened.rb": "class Subject\n  OPENED = 1\nend" } },
  { files: { "odd.rb": "def never_called = raise Subject.name\np Subject.new.class" } },
  {
    files: { "page.erb": "<%= Subject.new.class %>" },
    use: 'p eval(File.read("#{__dir__}/page.erb")[/<%=(.*)%>/, 1])',
  },
  {
    files: { "setup.yml": "worker: Subject" },
    use: 'p Object.const_get(File.read("#{__dir__}/setup.yml").split.last).new.class',
  },
];

/** Where the one method's helper and the constructor stand. */
const LAYOUTS = [
  "def run(text) = BODY",
  "def initialize\nend\n\n# Runs it.\ndef run(text)\n  BODY\nend",
  "def run(text) = wrap(BODY)\n\nprivate\n\ndef wrap(value) = [value]",
  "def run(text) = wrap(BODY)\nprivate def wrap(value) = [value]",
  "def wrap(value) = [value]\nprivate :wrap\ndef run(text) = wrap(BODY)",
  "private\ndef wrap(value) = [value]\npublic\ndef run(text) = self.wrap(BODY)",
  "def run(text) = wrap(BODY)\nprotected\ndef wrap(value) = [value]",
  "define_method(:run) { |text| text.upcase }",
];

const CALLS = [
  "Subject.new.run",
  "Subject.new().run",
  "(Subject.new).run",
  "::Subject.new&.run",
  "Subject\n.new\n.run",
];

export interface Recipe {
  shape: Shape;
  layout: string;
  body: string;
  call: string;
  harmless: Feature[];
  blocking?: Feature;
}

const plainRecipe = fc.record({
  shape: fc.constantFrom<Shape>("stateless", "static"),
  layout: fc.constantFrom(...LAYOUTS),
  body: fc.constantFrom(...BODIES.harmless),
  call: fc.constantFrom(...CALLS),
  harmless: fc.shuffledSubarray(HARMLESS, { maxLength: 3 }),
});

export function plainRecipes(seed: number, count: number): Recipe[] {
  return fc.sample(plainRecipe, { seed, numRuns: count });
}

/** Every blocker once for each shape, each in a random setting. */
export function blockedRecipes(seed: number): Recipe[] {
  const changes: Partial<Recipe>[] = [
    ...BLOCKING.flatMap((blocking) => (["stateless", "static"] as const).map((shape) => ({ shape, blocking }))),
    ...BODIES.blocking.map((body) => ({ shape: "stateless" as const, body, layout: LAYOUTS[0] })),
  ];
  return plainRecipes(seed, changes.length).map((recipe, index) => ({ ...recipe, ...changes[index] }));
}

/** The number keeps its names apart from those of the other programs in the project. */
export function programFrom(
  { shape, layout, body, call, harmless, blocking }: Recipe,
  number: number,
): Record<string, string> {
  const features = [...harmless, blocking ?? {}];
  const method = shape === "static" ? "def self.work(text) = text.upcase" : layout.replace("BODY", () => body);
  const members = [...features.flatMap(({ members }) => members ?? []), method].join("\n\n");
  const files = Object.assign({}, ...features.map(({ files }) => files));
  const loads = Object.keys(files).filter((path) => path.endsWith(".rb"));

  const program: Record<string, string> = {
    "subject.rb": `module Space\n  class SHORT\n${members.replace(/^(?=.)/gm, "    ")}\n  end\nend`,
    "main.rb": [
      'require_relative "subject"',
      'p(CALL("one"))',
      ...features.flatMap(({ use }) => use ?? []),
      'p(CALL("two") { |text| text.reverse })',
      ...loads.map((path) => `require_relative "${path}"`),
    ].join("\n"),
    ...files,
  };
  const fill = (text: string): string =>
    `${text}\n`
      .replaceAll("CALL", shape === "static" ? "Subject.work" : call)
      .replaceAll("Subject", "Space::SHORT")
      .replaceAll("Space", "SpaceNUMBER")
      .replaceAll("SHORT", "ShortNUMBER")
      .replaceAll("Other", "OtherNUMBER")
      .replaceAll("NUMBER", String(number));
  return Object.fromEntries(Object.entries(program).map(([path, text]) => [path, fill(text)]));
}
