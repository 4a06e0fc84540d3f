local function map(items, action)
  local results = {}
  for i = 1, #items do results[i] = action(items[i]) end
  return results
end

local function filter(items, test)
  local kept = {}
  for i = 1, #items do
    if test(items[i]) then kept[#kept + 1] = items[i] end
  end
  return kept
end

local function fold(items, result, combine)
  for i = 1, #items do result = combine(result, items[i]) end
  return result
end

local size, numbers, total = ..., {}, 0
for i = 0, 199 do numbers[i + 1] = i * 37 % 101 end
for step = 0, size - 1 do
  local scaled = map(numbers, function(n) return n * 3 + step end)
  local even = filter(scaled, function(n) return n % 2 == 0 end)
  total = fold(even, total, function(so_far, n) return (so_far + n) % 10007 end)
end
return total
