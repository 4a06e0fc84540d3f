"""Balls bounce in a box. Vectors are small values, which functions take and give."""

from dataclasses import dataclass


@dataclass
class Vector:
    x: float
    y: float


@dataclass
class Ball:
    position: Vector
    velocity: Vector


def plus(a, b):
    return Vector(a.x + b.x, a.y + b.y)


def times(a, factor):
    return Vector(a.x * factor, a.y * factor)


def main(size):
    gravity = Vector(0.0, -9.8)
    balls = [Ball(Vector(i, 1.0 + i % 7), Vector(i % 11 - 5.0, 0.0)) for i in range(100)]
    for _ in range(size):
        for ball in balls:
            ball.velocity = plus(ball.velocity, times(gravity, 0.01))
            ball.position = plus(ball.position, times(ball.velocity, 0.01))
            if ball.position.y < 0.0:
                ball.velocity.y = abs(ball.velocity.y)
            if ball.position.x < 0.0 or ball.position.x > 100.0:
                ball.velocity.x = -ball.velocity.x
    return sum(ball.position.x + ball.position.y for ball in balls)
