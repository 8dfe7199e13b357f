/** Small programs of classes, modules and mix-ins, spread over files whose names say nothing of load order. */
import fc from "fast-check";

interface Constant {
  name: string;
  kind: "class" | "module";
  /** What it has defined itself, so that it can be aliased, hidden or removed. */
  methods: Set<string>;
  macros: string[];
}

const METHODS = ["alpha", "beta", "gamma", "delta"];
const VISIBILITIES = ["public", "protected", "private"];
const MIXINS = ["include", "include", "prepend", "extend"];
const FILE_NAMES = ["apple", "kiwi", "lib/mango", "pear", "zest"];

/** Each number makes one choice, so that a seed fixes the program. */
export const programs = (size: number) =>
  fc
    .array(fc.noBias(fc.nat(9999)), { minLength: size * 40, maxLength: size * 40 })
    .map((choices) => new Writer(choices).program(size));

class Writer {
  constants: Constant[] = [];

  constructor(private choices: number[]) {}

  number(below: number) {
    return (this.choices.pop() ?? 0) % below;
  }

  pick<Item>(items: Item[]) {
    return items[this.number(items.length)];
  }

  program(size: number) {
    const unused = [...FILE_NAMES];
    const files: Record<string, string> = { "main.rb": "" };
    let path = "";
    for (let count = 0; count < size; count++) {
      if (count === 0 || (unused.length > 0 && this.number(3) === 0)) {
        path = `${unused.splice(this.number(unused.length), 1)[0]}.rb`;
        files[path] = "";
        files["main.rb"] += `require_relative "${path.slice(0, -3)}"\n`;
      }
      files[path] += `${count < 2 || this.number(5) < 3 ? this.define(count < 2) : this.change()}\n`;
    }
    return files;
  }

  define(mustBeModule: boolean) {
    const kind = mustBeModule || this.number(2) === 0 ? "module" : "class";
    const namespace = this.constants.length > 0 && this.number(4) === 0 ? this.pick(this.constants) : undefined;
    const short = `${kind === "class" ? "C" : "M"}${this.constants.length}`;
    const parent =
      kind === "class" ? this.pick([undefined, ...this.constants.filter((c) => c.kind === "class")]) : undefined;
    const self: Constant = {
      name: namespace ? `${namespace.name}::${short}` : short,
      kind,
      methods: new Set(),
      macros: [...(parent?.macros ?? [])],
    };
    this.constants.push(self);
    const isNested = namespace && this.number(2) === 0;
    const name = isNested ? short : self.name;
    const factory = kind === "module" ? "Module.new" : parent ? `Class.new(${parent.name})` : "Class.new";
    const header =
      this.number(5) === 0 ? `${name} = ${factory} do` : `${kind} ${name}${parent ? ` < ${parent.name}` : ""}`;
    const text = block(header, this.body(self));
    return isNested ? block(`${namespace.kind} ${namespace.name}`, [text]) : text;
  }

  change() {
    const self = this.pick(this.constants);
    const { name, kind } = self;
    const modules = this.modules(self);
    return this.pick([
      () => block(`${kind} ${name}`, this.body(self)),
      () => block(`${kind} ${name}`, this.body(self)),
      () => block(`${name}.${this.pick(["class_eval", "module_eval", "class_exec"])} do`, this.body(self)),
      () => modules && `${name}.${this.pick(MIXINS)}(${modules})`,
      () => modules && `${name}.send(:${this.pick(MIXINS)}, ${modules})`,
      () => modules && `${name}.singleton_class.${this.pick(["include", "prepend"])}(${modules})`,
      () => `def ${name}.${this.pick(METHODS)}; end`,
      () => block(`class << ${name}`, [this.pick(VISIBILITIES), `def ${this.pick(METHODS)}; end`]),
      () => `${name}.define_method(:${this.fresh(self)}) { 1 }`,
    ])();
  }

  /** Only earlier modules, so that there is no cycle. */
  modules(self: Constant, most = 2) {
    const earlier = this.constants.filter(
      (each, index) => each.kind === "module" && (self.kind === "class" || index < this.constants.indexOf(self)),
    );
    if (earlier.length === 0) return "";
    return Array.from({ length: 1 + this.number(most) }, () => this.pick(earlier).name).join(", ");
  }

  fresh(self: Constant) {
    const name = this.pick(METHODS);
    self.methods.add(name);
    return name;
  }

  body(self: Constant) {
    return Array.from({ length: this.number(5) }, () => this.pick([this.mixin, this.method]).call(this, self)).filter(
      Boolean,
    );
  }

  mixin(self: Constant): string {
    const modules = this.modules(self);
    if (!modules) return "";
    const call = `${this.pick(MIXINS)} ${modules}`;
    const hook = `def self.${this.pick(["included", "included", "extended", "prepended"])}(base)`;
    return this.pick([
      () => call,
      () => call,
      () => call,
      () => block("class << self", [`${this.pick(["include", "prepend"])} ${modules}`]),
      () => (self.kind === "module" ? "extend self" : call),
      () => (self.kind === "module" ? block(hook, [`base.${call}`]) : call),
      () =>
        self.kind === "module"
          ? block(hook, [block("base.class_eval do", [call, `def ${this.pick(METHODS)}; end`])])
          : call,
      () => {
        const macro = `acts_as_${self.macros.length}`;
        self.macros.push(macro);
        return block(`def self.${macro}`, [call]);
      },
      () => this.pick(self.macros) ?? call,
      () => this.pick(self.macros) ?? call,
    ])();
  }

  method(self: Constant): string {
    const own = this.pick([...self.methods]);
    const define = () => `def ${this.fresh(self)}; end`;
    const visibility = this.pick(VISIBILITIES);
    const name = this.pick(METHODS);
    const always = [
      define,
      define,
      () => visibility,
      () => `${visibility} ${define()}`,
      () => `def self.${name}; end`,
      () => `def self.${name}; end\nprivate_class_method :${name}`,
      () => `${this.pick(["attr_reader", "attr_accessor"])} :${this.fresh(self)}`,
      () => `${visibility} attr_writer :${name}`,
      () => `define_method(:${this.fresh(self)}) { 1 }`,
      () => `define_singleton_method(:${name}) { 1 }`,
      () => `%i[${this.fresh(self)} ${this.fresh(self)}].each { |name| define_method(name) { 1 } }`,
      () => `def ${this.pick(["initialize", "respond_to_missing?"])}(*); end`,
      () => (self.kind === "class" ? `${visibility} :${this.pick(["to_s", "puts"])}` : define()),
      () => (self.kind === "module" ? "module_function" : define()),
    ];
    const onOwn = [
      () => `${visibility} :${own}`,
      () => `alias ${this.fresh(self)} ${own}`,
      () => `alias_method :${this.fresh(self)}, :${own}`,
      () => (self.kind === "module" ? `module_function :${own}` : `${visibility} [:${own}]`),
      () => self.methods.delete(own) && `${this.pick(["remove_method", "undef_method", "undef"])} :${own}`,
    ];
    return this.pick(own && this.number(2) === 0 ? onOwn : always)() || "";
  }
}

function block(header: string, lines: string[]) {
  return [header, ...lines.map((line) => line.replace(/^/gm, "  ")), "end"].join("\n");
}
