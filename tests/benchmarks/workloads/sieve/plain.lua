local size, crossed, count = ..., {}, 0
for n = 1, size - 1 do crossed[n] = 0 end
for n = 2, size - 1 do
  if crossed[n] == 0 then
    count = count + 1
    for multiple = n + n, size - 1, n do crossed[multiple] = 1 end
  end
end
return count
