# frozen_string_literal: true

require "rbconfig"
require_relative "mixlint/version"

# Finds Node, and starts the npm package's command with it.
module Mixlint
  class Error < StandardError; end

  class << self
    # The arguments for `exec` or `system`.
    def command(*args)
      [environment, node, File.join(PACKAGE, "bin", "mixlint.js"), *args]
    end

    private

    def node
      carried = File.expand_path("../runtime/node#{RbConfig::CONFIG["EXEEXT"]}", __dir__)
      return carried if File.executable?(carried)

      version = node_version
      return "node" if version && Gem::Version.new(version) >= Gem::Version.new(OLDEST_NODE)

      raise Error, "this gem needs Node.js #{OLDEST_NODE} or newer, and the PATH has #{version || "none"}. " \
                   "Install Node.js, or the mixlint gem for #{Gem::Platform.local}, which carries its own."
    end

    def node_version
      IO.popen(%w[node --version], in: File::NULL, err: File::NULL, &:read)[/\d+\.\d+\.\d+/]
    rescue SystemCallError
      nil
    end

    # Bundler has activated the bundle's gems by now. Most share a folder, which keeps the variable short.
    def environment
      return {} unless defined?(Bundler) && ENV["BUNDLE_GEMFILE"]

      usual, others = Gem.loaded_specs.values.partition { |spec| File.basename(spec.full_gem_path) == spec.full_name }
      folders = usual.map { |spec| File.dirname(spec.full_gem_path) }.uniq
      gems = others.map { |spec| [spec.full_name, spec.full_gem_path] }.to_h
      { "MIXLINT_BUNDLE" => JSON.generate(folders: folders, gems: gems) }
    end
  end
end
