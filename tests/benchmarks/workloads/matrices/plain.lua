local N = 30

local function product(a, b)
  local c = {}
  for i = 1, N do
    c[i] = {}
    for j = 1, N do
      local total = 0
      for k = 1, N do total = total + a[i][k] * b[k][j] end
      c[i][j] = total % 31
    end
  end
  return c
end

local size, a, b, value = ..., {}, {}, 1
for i = 1, N do
  a[i], b[i] = {}, {}
  for j = 1, N do
    value = value * 171 % 30269
    a[i][j] = i == j and 1 or 0
    b[i][j] = value % 31
  end
end
for _ = 1, size do a = product(a, b) end
local digest = 0
for i = 1, N do
  for j = 1, N do digest = (digest * 3 + a[i][j]) % 10007 end
end
return digest
