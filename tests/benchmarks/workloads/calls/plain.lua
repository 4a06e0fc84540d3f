local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end

local size, total = ..., 0
for _ = 1, size do total = (total + fib(18)) % 10007 end
return total
