local floor = math.floor
local size, total = ..., 0
for i = 0, size - 1 do
  for j = 0, 999 do
    if total > 5000 then
      total = floor(total / 2) + j
    else
      total = (total * 3 + i + j) % 10007
    end
  end
end
return total
