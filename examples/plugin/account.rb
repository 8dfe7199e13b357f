module Billing
  def charge(cents) = payments << cents
  def refund(cents) = payments << -cents
  def balance = payments.sum
end

class Account
  include Billing

  def payments = @payments ||= []
end
