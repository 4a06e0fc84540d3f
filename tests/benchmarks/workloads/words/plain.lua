local syllables = {"ba", "ke", "di", "mo", "lu", "ran", "test", "o"}

local size, parts, value = ..., {}, 1
for _ = 1, 1000 do
  value = value * 171 % 30269
  for _ = 1, 1 + value % 3 do
    value = value * 171 % 30269
    parts[#parts + 1] = syllables[value % 8 + 1]
  end
  parts[#parts + 1] = " "
end
local text, total = table.concat(parts), 0
for step = 0, size - 1 do
  local words, counts, different = {}, {}, 0
  for word in text:gmatch("%S+") do words[#words + 1] = word end
  for _, word in ipairs(words) do
    if not counts[word] then different = different + 1 end
    counts[word] = (counts[word] or 0) + 1
  end
  total = (total + different + counts[words[step % 1000 + 1]]) % 10007
end
return total
