# frozen_string_literal: true

# `npm run gem` builds this in a folder that also holds the npm package, and for a platform gem, Node.
require_relative "lib/mixlint/version"

Gem::Specification.new do |spec|
  spec.name = "mixlint"
  spec.version = Mixlint::VERSION
  spec.summary = "A whole-project Ruby linter for patches, mix-ins and classes that should be modules"
  spec.authors = ["The mixlint contributors"]
  spec.license = "MIT"
  spec.required_ruby_version = ">= 2.5"

  spec.files = Dir.glob("{exe,lib,package,runtime}/**/*").select { |path| File.file?(path) } + %w[LICENSE README.md]
  spec.bindir = "exe"
  spec.executables = ["mixlint"]

  if File.directory?("runtime")
    local = Gem::Platform.local
    # Node runs on every release of macOS, so there the version is left out. On Linux it names the C library.
    spec.platform = Gem::Platform.new([local.cpu, local.os, (local.version unless local.os == "darwin")])
  else
    spec.requirements = ["Node.js #{Mixlint::OLDEST_NODE} or newer"]
  end
end
