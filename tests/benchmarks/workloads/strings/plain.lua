local size, total, row = ..., 0, ""
for i = 0, size - 1 do
  row = ""
  for j = 0, 39 do row = row .. (i + j) .. "," end
  total = (total + #row) % 10007
end
return row .. total
