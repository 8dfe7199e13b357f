class Money # mixlint:disable static-class -- clients subclass it
  def self.cents(amount) = amount * 100
end

class Coin # rubocop:disable Style/StaticClass # mixlint:todo all
  def self.sides = 2
end

# mixlint:disable monkey-patch, no-manager
class Integer
  def dozen = self * 12
end

class FleetManager; end
# mixlint:enable monkey-patch, no-manager
