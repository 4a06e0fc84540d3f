local function escape_time(a, b)
  local x, y, steps = 0.0, 0.0, 0
  while steps < 50 and x * x + y * y <= 4.0 do
    x, y = x * x - y * y + a, 2.0 * x * y + b
    steps = steps + 1
  end
  return steps
end

local size, total = ..., 0
for row = 0, size - 1 do
  for column = 0, size - 1 do
    total = total + escape_time(3.0 * column / size - 2.1, 2.4 * row / size - 1.19)
  end
end
return total
