local floor, cos = math.floor, math.cos
local size, total = ..., 0
for i = 0, size - 1 do total = total + floor(100 * cos(i * 0.01)) end
return total
