# frozen_string_literal: true

require "json"

module Mixlint
  # The npm package that the gem carries. Its manifest is the one home of both versions.
  PACKAGE = File.expand_path("../../package", __dir__)

  manifest = JSON.parse(File.read(File.join(PACKAGE, "package.json"), encoding: "UTF-8"))
  VERSION = manifest.fetch("version")
  OLDEST_NODE = manifest.dig("engines", "node").delete(">=")
end
