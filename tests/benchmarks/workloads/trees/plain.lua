local Node = {}
Node.__index = Node

local function new(key) return setmetatable({key = key, left = false, right = false}, Node) end

function Node:insert(key)
  if key < self.key then
    if self.left then self.left:insert(key) else self.left = new(key) end
  elseif self.right then
    self.right:insert(key)
  else
    self.right = new(key)
  end
end

function Node:depths(depth)
  local total = depth
  if self.left then total = total + self.left:depths(depth + 1) end
  if self.right then total = total + self.right:depths(depth + 1) end
  return total
end

local size, total, key = ..., 0, 1
for _ = 1, size do
  local root = new(15000)
  for _ = 1, 100 do
    key = key * 171 % 30269
    root:insert(key)
  end
  total = total + root:depths(0)
end
return total
