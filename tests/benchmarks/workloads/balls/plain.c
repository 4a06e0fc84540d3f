#include <math.h>
#include <stdio.h>

typedef struct { double x, y; } Vector;
typedef struct { Vector position, velocity; } Ball;

static Vector plus(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y}; }
static Vector times(Vector a, double factor) { return (Vector){a.x * factor, a.y * factor}; }

int main(void) {
    int size;
    Vector gravity = {0.0, -9.8};
    Ball balls[100];
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < 100; i++) balls[i] = (Ball){{i, 1.0 + i % 7}, {i % 11 - 5.0, 0.0}};
    for (int step = 0; step < size; step++) {
        for (Ball *ball = balls; ball < balls + 100; ball++) {
            ball->velocity = plus(ball->velocity, times(gravity, 0.01));
            ball->position = plus(ball->position, times(ball->velocity, 0.01));
            if (ball->position.y < 0.0) ball->velocity.y = fabs(ball->velocity.y);
            if (ball->position.x < 0.0 || ball->position.x > 100.0)
                ball->velocity.x = -ball->velocity.x;
        }
    }
    double total = 0.0;
    for (int i = 0; i < 100; i++) total += balls[i].position.x + balls[i].position.y;
    printf("%.17g\n", total);
}
