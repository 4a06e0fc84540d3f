local size, items, value = ..., {}, 1
for i = 1, size do
  value = value * 171 % 30269
  items[i] = value
end
for i = 2, size do
  local item, j = items[i], i
  while j > 1 and items[j - 1] > item do
    items[j] = items[j - 1]
    j = j - 1
  end
  items[j] = item
end
local digest = 0
for i = 1, size do digest = (digest * 31 + items[i]) % 1000003 end
return digest
