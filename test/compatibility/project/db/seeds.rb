class Seeds
  def self.run = 1
end
