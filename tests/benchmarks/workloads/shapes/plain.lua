local function class(parent)
  local methods = setmetatable({}, parent)
  methods.__index = methods
  return methods
end

local Shape = class()
function Shape:compactness()
  local edge = self:perimeter()
  return self:area() / (edge * edge)
end

local Circle = class(Shape)
function Circle.new(radius) return setmetatable({radius = radius}, Circle) end
function Circle:area() return 3.14159 * self.radius * self.radius end
function Circle:perimeter() return 6.28318 * self.radius end
function Circle:stretch(amount) self.radius = self.radius + amount end

local Rectangle = class(Shape)
function Rectangle.new(width, height)
  return setmetatable({width = width, height = height}, Rectangle)
end
function Rectangle:area() return self.width * self.height end
function Rectangle:perimeter() return 2.0 * (self.width + self.height) end
function Rectangle:stretch(amount) self.width = self.width + amount end

local Square = class(Rectangle)
function Square.new(side) return setmetatable(Rectangle.new(side, side), Square) end
function Square:stretch(amount)
  Rectangle.stretch(self, amount)
  self.height = self.height + amount
end

local size, shapes, value = ..., {}, 1
for i = 1, 500 do
  value = value * 171 % 30269
  local side = 1.0 + value % 10
  if value % 3 == 0 then
    shapes[i] = Circle.new(side)
  elseif value % 3 == 1 then
    shapes[i] = Rectangle.new(side, 2.0)
  else
    shapes[i] = Square.new(side)
  end
end
local total = 0.0
for _ = 1, size do
  for _, shape in ipairs(shapes) do
    shape:stretch(0.01)
    total = total + shape:compactness()
  end
end
return total
