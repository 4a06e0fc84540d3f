local paths
paths = function(across, down)
  if across == 0 or down == 0 then return 1 end
  return paths(across - 1, down) + paths(across, down - 1)
end

local size, total = ..., 0
for _ = 1, size do total = (total + paths(7, 7)) % 10007 end
return total
