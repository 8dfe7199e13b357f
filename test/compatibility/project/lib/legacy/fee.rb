module Legacy
  class Fee
    def self.rate = 1
  end
end
