#include <stdio.h>

static int escape_time(double a, double b) {
    double x = 0.0, y = 0.0;
    int steps = 0;
    while (steps < 50 && x * x + y * y <= 4.0) {
        double new_x = x * x - y * y + a;
        y = 2.0 * x * y + b;
        x = new_x;
        steps++;
    }
    return steps;
}

int main(void) {
    int size, total = 0;
    if (scanf("%d", &size) != 1) return 1;
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++)
            total += escape_time(3.0 * column / size - 2.1, 2.4 * row / size - 1.19);
    printf("%d\n", total);
}
