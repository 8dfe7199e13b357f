# frozen_string_literal: true

require "rake"
require "rake/tasklib"
require_relative "../mixlint"

module Mixlint
  # Mixlint::RakeTask.new { |task| task.options = %w[--format concise] }
  class RakeTask < Rake::TaskLib
    attr_accessor :name, :description, :paths, :options, :fail_on_error

    def initialize(name = :mixlint)
      super()
      @name = name
      @description = "Run mixlint"
      @paths = []
      @options = []
      @fail_on_error = true
      yield self if block_given?

      desc description
      task(self.name) { run }
    end

    private

    def run
      passed = system(*Mixlint.command(*options, "--", *paths))
      abort "mixlint failed." if !passed && fail_on_error
    rescue Error => e
      abort "mixlint: error: #{e.message}"
    end
  end
end
