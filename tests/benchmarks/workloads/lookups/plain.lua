local function inserted(node, key)
  if not node then return {key = key, left = false, right = false} end
  if key < node.key then
    node.left = inserted(node.left, key)
  elseif key > node.key then
    node.right = inserted(node.right, key)
  end
  return node
end

local function depth_of(node, key)
  local depth = 1
  while node do
    if key == node.key then return depth end
    if key < node.key then node = node.left else node = node.right end
    depth = depth + 1
  end
  return 0
end

local size, root, total, value = ..., false, 0, 1
for _ = 1, size do
  for _ = 1, 50 do
    value = value * 171 % 30269
    root = inserted(root, value % 20011)
  end
  for _ = 1, 450 do
    value = value * 171 % 30269
    total = (total + depth_of(root, value % 20011)) % 10007
  end
end
return total
