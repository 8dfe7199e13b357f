/** The hooks that Ruby calls on a class or module, and the frameworks that rely on them. */
import { words } from "./words.js";

/** Each hook, with the kinds of declaration that it is called on. */
export const HOOK_RECEIVERS: ReadonlyMap<string, readonly string[]> = new Map([
  ["inherited", ["class"]],
  ["included", ["module"]],
  ["extended", ["module"]],
  ["prepended", ["module"]],
  ["method_added", ["class", "module"]],
]);

/** They double as macros that take a block. Called by Ruby, they only call `super`. */
export const PASSING_HOOKS = words("ActiveSupport::Concern#included ActiveSupport::Concern#prepended");

/** Ancestors that set up each child in a hook, for where their source is not read. */
export const FRAMEWORK_HOOKS: ReadonlyMap<string, readonly string[]> = new Map([
  ["ActionController::API", ["inherited"]],
  ["ActionController::Base", ["inherited"]],
  ["ActionController::Metal", ["inherited"]],
  ["ActionMailer::Base", ["inherited"]],
  ["ActiveRecord::Base", ["inherited"]],
  ["ActiveSupport::TestCase", ["inherited"]],
  ["Minitest::Test", ["inherited"]],
  ["Rails::Engine", ["inherited"]],
  ["Rails::Generators::Base", ["inherited", "method_added"]],
  ["Rails::Railtie", ["inherited"]],
  ["Sinatra::Base", ["inherited"]],
  ["Singleton", ["inherited"]],
  ["Thor", ["inherited", "method_added"]],
  ["ViewComponent::Base", ["inherited"]],
]);
