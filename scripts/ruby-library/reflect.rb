# Evaluates to a lambda that requires one library, or none, and describes the result as JSON.
# It defines no constant or method and requires nothing else, so it leaves no trace of its own.
lambda do |feature|
  $VERBOSE = nil
  # Only what ships with Ruby: not a distribution's vendor folders, nor ruby.wasm's bridge to JavaScript.
  $LOAD_PATH.reject! { |dir| dir.match?(%r{vendor_ruby|site_ruby|\A/bundle/}) }
  $LOAD_PATH.concat(Dir[File.expand_path("../gems/*/gems/*/lib", $LOAD_PATH.first)])

  ask = ->(mod, question, *arguments) { Module.instance_method(question).bind_call(mod, *arguments) }
  name_of = ->(mod) { ask.(mod, :name).then { |name| name if name&.match?(/\A[A-Z]\w*(::[A-Z]\w*)*\z/) } }
  top_level = -> { Object.constants.reject { |name| Object.autoload?(name) }.map(&:to_s) }
  named_modules = -> { ObjectSpace.each_object(Module).select(&name_of) }

  methods_of = lambda do |mod|
    { instance: mod, singleton: mod.singleton_class }.transform_values do |side|
      %i[public protected private].to_h { |level| [level, ask.(side, :"#{level}_instance_methods", false)] }
    end
  end

  constants_of = lambda do |mod|
    ask.(mod, :constants, false).each_with_object({}) do |name, values|
      values[name] = ask.(mod, :const_get, name, false) unless mod.equal?(Object) && Object.autoload?(name)
    rescue ScriptError, StandardError, SystemExit
      next # An autoload of something that this build lacks.
    end
  end

  own_line = lambda do |mod, parent|
    line = ask.(mod, :ancestors)
    line.first(line.size - (parent ? ask.(parent, :ancestors).size : 0)).filter_map(&name_of)
  end

  describe = lambda do |mod|
    parent = mod.superclass if Class === mod
    parent = parent.superclass while parent && !name_of.(parent)
    modules, values = constants_of.(mod).partition { |_, value| Module === value && name_of.(value) }
    {
      kind: Class === mod ? "class" : "module",
      superclass: parent && name_of.(parent),
      line: own_line.(mod, parent),
      extends: own_line.(mod.singleton_class, mod.singleton_class.superclass),
      constants: values.map(&:first),
      nested: modules.to_h.transform_values(&name_of),
      methods: methods_of.(mod)
    }
  end

  json = lambda do |value|
    case value
    when Hash then "{#{value.map { |key, item| "#{json.(key)}:#{json.(item)}" }.join(",")}}"
    when Array then "[#{value.map(&json).join(",")}]"
    when nil then "null"
    else %("#{value.to_s.gsub(/["\\]/) { |character| "\\#{character}" }}")
    end
  end

  core, core_names = named_modules.(), top_level.()
  next json.({ modules: core.to_h { |mod| [name_of.(mod), describe.(mod)] } }) unless feature

  require feature
  names = top_level.() - core_names
  namespaces = names.map { |name| [name, Object.const_get(name)] }.select { |_, value| Module === value }.to_h
  # Read before the autoloads below, which may pull in other libraries.
  core_methods = core.to_h { |mod| [name_of.(mod), methods_of.(mod)] }

  added = -> { (named_modules.() - core).select { |mod| (names + core_names).include?(name_of.(mod)[/\w+/]) } }
  visited = []
  until (fresh = added.() - visited).empty?
    fresh.each(&constants_of)
    visited += fresh
  end

  json.({
    topLevel: namespaces.transform_values(&name_of),
    coreMethods: core_methods,
    modules: visited.to_h { |mod| [name_of.(mod), describe.(mod)] }
  })
end
