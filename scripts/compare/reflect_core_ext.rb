# Usage: ruby reflect_core_ext.rb OUTPUT
# Writes, as JSON, the methods that ActiveSupport puts on other people's classes.
require_relative "gem_watcher"

watcher = GemWatcher.new("activesupport")

def each_method(modules)
  modules.each do |mod|
    { "#" => mod, "." => mod.singleton_class }.each do |mark, side|
      (side.instance_methods(false) + side.private_instance_methods(false)).each do |name|
        method = side.instance_method(name)
        # A prepended module hides the class's own method.
        prepended = side.ancestors.take_while { |ancestor| ancestor != side }
        method = method.super_method while prepended.include?(method.owner) && method.super_method
        yield "#{GemWatcher.name_of(mod)}#{mark}#{name}", name, method
      end
    end
  end
end

def foreign_modules(watcher) = watcher.named_modules.reject { |mod| watcher.own?(mod) }

%w[bigdecimal bigdecimal/util benchmark date digest erb ipaddr json pathname securerandom set time uri yaml].each { |name| require name }
original = []
each_method(foreign_modules(watcher)) { |symbol| original << symbol }

require "active_support"
require "active_support/core_ext"
written = []
lines = {}
each_method(foreign_modules(watcher)) do |symbol, name, method|
  path, line = method.source_location
  next unless watcher.holds?(path)

  # A module function's copy has the line of the instance method, which is counted already.
  next if symbol.include?(".") && lines[symbol.sub(".", "#")] == [path, line]

  lines[symbol] = [path, line]
  written << symbol if File.readlines(path)[line - 1].match?(/\bdef (\w+\.)?#{Regexp.escape(name)}(?![\w?!=])/)
end

# Findings cover the whole gem, so they are checked with all of it loaded.
Dir.glob("active_support/**/*.rb", base: watcher.folders.first).each { |file| watcher.attempt { require file } }
present = []
each_method(foreign_modules(watcher)) { |symbol| present << symbol }

own = watcher.own_modules.map { |mod| GemWatcher.name_of(mod) }
File.write(ARGV.fetch(0), JSON.generate({ project: watcher.project, original:, written:, present:, own: }))
exit!(0) # Minitest would run at exit.
