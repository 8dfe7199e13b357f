class String
  def squish = split.join(" ")
  def shout = upcase
end

module Rates
  def self.standard = 0.2
end

class Order
  include Rates
  def total = 1
end

class Tax
  def self.rate = 0.2
end

class QueueManager; end
