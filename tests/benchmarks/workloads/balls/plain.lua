local function vector(x, y) return {x = x, y = y} end
local function plus(a, b) return vector(a.x + b.x, a.y + b.y) end
local function times(a, factor) return vector(a.x * factor, a.y * factor) end

local size, gravity, balls = ..., vector(0.0, -9.8), {}
for i = 0, 99 do
  balls[i + 1] = {position = vector(i, 1.0 + i % 7), velocity = vector(i % 11 - 5.0, 0.0)}
end
for _ = 1, size do
  for _, ball in ipairs(balls) do
    ball.velocity = plus(ball.velocity, times(gravity, 0.01))
    ball.position = plus(ball.position, times(ball.velocity, 0.01))
    if ball.position.y < 0.0 then ball.velocity.y = math.abs(ball.velocity.y) end
    if ball.position.x < 0.0 or ball.position.x > 100.0 then ball.velocity.x = -ball.velocity.x end
  end
end
local total = 0.0
for _, ball in ipairs(balls) do total = total + (ball.position.x + ball.position.y) end
return total
