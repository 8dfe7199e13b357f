class Array
  def generated = self
end
