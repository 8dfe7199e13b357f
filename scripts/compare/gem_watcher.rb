# ActiveSupport before 7.1 expects Logger to be loaded already.
require "logger"

# Watches Ruby load one gem, to tell the gem's own classes and modules from those that it only reopens.
class GemWatcher
  NAME = Module.instance_method(:name)

  attr_reader :spec

  def self.name_of(mod) = NAME.bind_call(mod).then { |name| name if name&.match?(/\A[A-Z][\w:]*\z/) }

  def initialize(gem_name)
    gem gem_name
    @spec = Gem.loaded_specs.fetch(gem_name)
    @first_opened = {}.compare_by_identity
    ObjectSpace.each_object(Module) { |mod| @first_opened[mod] = "" }
    TracePoint.new(:class) { |event| @first_opened[event.self] ||= event.path }.enable
  end

  def root = @root ||= File.realpath(spec.full_gem_path)

  def folders = spec.require_paths.map { |path| File.expand_path(path, root) }

  def holds?(path) = path.is_a?(String) && path.start_with?("#{root}/", "#{spec.full_gem_path}/")

  def named_modules = ObjectSpace.each_object(Module).select { |mod| self.class.name_of(mod) }

  def own_modules = named_modules.select { |mod| own?(mod) }

  # The source location of an autoloaded constant is unreliable, so it serves only to spot classes made in C
  # and to place those made by Class.new.
  def own?(mod)
    location = Object.const_source_location(self.class.name_of(mod))
    return false if location.nil? || location.empty? || location.first.to_s.end_with?(".so", ".bundle")

    holds?(@first_opened.fetch(mod, location.first))
  rescue NameError
    false
  end

  # A file may need a gem that is not installed, or end the process.
  def attempt
    yield
  rescue ScriptError, StandardError, SystemExit
    nil
  end

  def lockfile
    specs = (Gem.loaded_specs.values - [spec]).map { |other| "    #{other.name} (#{other.version})\n" }
    "GEM\n  specs:\n#{specs.join}"
  end

  # What a script needs to lint a copy of the gem as a project.
  def project
    { name: spec.name, version: spec.version.to_s, root: root, folders: folders, lockfile: lockfile,
      gemPaths: Gem.path }
  end
end
