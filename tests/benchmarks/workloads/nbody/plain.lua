local size, sqrt, abs = ..., math.sqrt, math.abs
local x, y, z = {0.0, 3.0, 0.0, -8.0, 0.0}, {0.0, 0.0, 5.0, 0.0, -12.0}, {0.0, 0.1, -0.2, 0.3, 0.4}
local u, v = {0.0, 0.0, -0.45, 0.0, 0.29}, {0.0, 0.58, 0.0, -0.35, 0.0}
local w, mass = {0.0, 0.0, 0.0, 0.0, 0.0}, {1.0, 0.001, 0.002, 0.003, 0.001}
for _ = 1, size do
  for i = 1, 5 do
    for j = i + 1, 5 do
      local dx, dy, dz = x[j] - x[i], y[j] - y[i], z[j] - z[i]
      local square = dx * dx + dy * dy + dz * dz
      local pull = 0.01 / (square * sqrt(square))
      local on_i, on_j = pull * mass[j], pull * mass[i]
      u[i] = u[i] + dx * on_i
      v[i] = v[i] + dy * on_i
      w[i] = w[i] + dz * on_i
      u[j] = u[j] - dx * on_j
      v[j] = v[j] - dy * on_j
      w[j] = w[j] - dz * on_j
    end
  end
  for i = 1, 5 do
    x[i] = x[i] + 0.01 * u[i]
    y[i] = y[i] + 0.01 * v[i]
    z[i] = z[i] + 0.01 * w[i]
  end
end
local total = 0.0
for i = 1, 5 do total = total + (abs(x[i]) + abs(y[i]) + abs(z[i])) end
return total
