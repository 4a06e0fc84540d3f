local min = math.min

local function distance(a, b)
  local costs = {}
  for i = 0, #a do costs[i] = {[0] = i} end
  for j = 0, #b do costs[0][j] = j end
  for i = 1, #a do
    for j = 1, #b do
      if a:byte(i) == b:byte(j) then
        costs[i][j] = costs[i - 1][j - 1]
      else
        costs[i][j] = 1 + min(costs[i - 1][j - 1], costs[i - 1][j], costs[i][j - 1])
      end
    end
  end
  return costs[#a][#b]
end

local size, total, value, before = ..., 0, 1, ""
local bases = {"a", "c", "g", "t"}
for step = 0, size - 1 do
  local letters = {}
  for i = 1, 50 + step % 20 do
    value = value * 171 % 30269
    letters[i] = bases[value % 4 + 1]
  end
  local strand = table.concat(letters)
  total = (total + distance(before, strand)) % 10007
  before = strand
end
return total
