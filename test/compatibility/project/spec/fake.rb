class Fake
  def self.rate = 0
end
Fake.rate
