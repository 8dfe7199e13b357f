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

# Those that the gem's own code made, in whatever way.
def methods_of(mod, side, watcher)
  %w[public protected private].flat_map do |visibility|
    names = Module.instance_method("#{visibility}_instance_methods").bind_call(mod, false)
    names.filter_map do |name|
      method = mod.instance_method(name)
      "#{side} #{visibility} #{name}" if method.owner.equal?(mod) && watcher.holds?(method.source_location&.first)
    end
  end
end

modules = watcher.own_modules.map do |mod|
  line = Module.instance_method(:ancestors).bind_call(mod)
  { name: GemWatcher.name_of(mod),
    ancestors: line.filter_map { |ancestor| GemWatcher.name_of(ancestor) },
    methods: methods_of(mod, "instance", watcher) + methods_of(mod.singleton_class, "singleton", watcher) }
end
project = watcher.project

require "json"
File.write(output, JSON.generate({ project: project, modules: modules }))
exit!(0) # Test frameworks would run at exit.
