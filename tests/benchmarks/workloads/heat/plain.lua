local size, N, plate, later = ..., 40, {}, {}
for i = 1, N do
  plate[i], later[i] = {}, {}
  for j = 1, N do
    plate[i][j] = i == 1 and 100.0 or 0.0
    later[i][j] = plate[i][j]
  end
end
for _ = 1, size do
  for i = 2, N - 1 do
    for j = 2, N - 1 do
      local around = plate[i - 1][j] + plate[i + 1][j] + plate[i][j - 1] + plate[i][j + 1]
      later[i][j] = plate[i][j] + 0.1 * (around - 4.0 * plate[i][j])
    end
  end
  plate, later = later, plate
end
local total = 0.0
for i = 1, N do
  for j = 1, N do total = total + plate[i][j] end
end
return total
