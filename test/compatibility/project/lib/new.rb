class JobManager; end

module DateUtil; end

class Vat
  def self.rate = 0.2
end

class Symbol
  def shout = upcase
end
