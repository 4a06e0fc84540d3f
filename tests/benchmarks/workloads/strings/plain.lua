local size, total, row = ..., 0, ""
for i = 0, size - 1 do
  local parts = {}
  for j = 0, 199 do parts[j + 1] = (i + j) .. "," end
  row = table.concat(parts)
  total = (total + #row) % 10007
end
return row .. total
