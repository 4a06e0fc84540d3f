local abs = math.abs

local function is_safe(columns, row, column)
  for above = 1, row - 1 do
    if columns[above] == column or abs(columns[above] - column) == row - above then return false end
  end
  return true
end

local function solutions(columns, n, row)
  if row > n then return 1 end
  local count = 0
  for column = 1, n do
    if is_safe(columns, row, column) then
      columns[row] = column
      count = count + solutions(columns, n, row + 1)
    end
  end
  return count
end

local size, columns, total = ..., {}, 0
for step = 0, size - 1 do total = (total + solutions(columns, 5 + step % 3, 1)) % 10007 end
return total
