# Usage: ruby reflect_gem.rb OUTPUT GEM [FEATURE...]
# Loads a gem eagerly, and writes what reflection says of its own classes and modules as JSON.
require_relative "gem_watcher"

output, gem_name, *features = ARGV.slice!(0..)
watcher = GemWatcher.new(gem_name)
features = Dir.glob("*.rb", base: watcher.folders.find { |folder| watcher.holds?(folder) }) if features.empty?
features.each { |feature| require feature }

visited = {}.compare_by_identity
until (fresh = watcher.own_modules.reject { |mod| visited[mod] }).empty?
  fresh.each do |mod|
    visited[mod] = true
    watcher.attempt { mod.eager_load! } if mod.singleton_class.method_defined?(:eager_load!)
    Module.instance_method(:constants).bind_call(mod, false).each { |name| watcher.attempt { mod.const_get(name, false) } }
  end
end

def written_methods(mod, side, watcher)
  %w[public protected private].flat_map do |visibility|
    mod.send("#{visibility}_instance_methods", false).filter_map do |name|
      path, line = mod.instance_method(name).source_location
      next unless watcher.holds?(path)

      text = ($sources[path] ||= File.readlines(path))[line - 1].to_s
      "#{side} #{visibility} #{name}" if text.match?(/^\s*(\w+ )?def (self\.)?#{Regexp.escape(name)}(?![\w?!=])/)
    end
  end
end

# Those that the gem's own code made, in whatever way.
def all_methods(mod, side, watcher)
  names = mod.instance_methods(false) + mod.private_instance_methods(false)
  names.select { |name| watcher.holds?(mod.instance_method(name).source_location&.first) }.map { |name| "#{side} #{name}" }
end

$sources = {}
modules = watcher.own_modules.map do |mod|
  line = Module.instance_method(:ancestors).bind_call(mod)
  { name: GemWatcher.name_of(mod),
    ancestors: line.filter_map { |ancestor| GemWatcher.name_of(ancestor) },
    all: all_methods(mod, "instance", watcher) + all_methods(mod.singleton_class, "singleton", watcher),
    methods: written_methods(mod, "instance", watcher) + written_methods(mod.singleton_class, "singleton", watcher) }
end
everyones = Object.ancestors.filter_map { |ancestor| GemWatcher.name_of(ancestor) }
project = watcher.project

require "json"
File.write(output, JSON.generate({ project: project, modules: modules, everyones: everyones }))
exit!(0) # Test frameworks would run at exit.
