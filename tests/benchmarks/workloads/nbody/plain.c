#include <math.h>
#include <stdio.h>

int main(void) {
    double x[] = {0.0, 3.0, 0.0, -8.0, 0.0}, u[] = {0.0, 0.0, -0.45, 0.0, 0.29};
    double y[] = {0.0, 0.0, 5.0, 0.0, -12.0}, v[] = {0.0, 0.58, 0.0, -0.35, 0.0};
    double z[] = {0.0, 0.1, -0.2, 0.3, 0.4}, w[5] = {0.0};
    double mass[] = {1.0, 0.001, 0.002, 0.003, 0.001};
    int size;
    if (scanf("%d", &size) != 1) return 1;
    for (int step = 0; step < size; step++) {
        for (int i = 0; i < 5; i++) {
            for (int j = i + 1; j < 5; j++) {
                double dx = x[j] - x[i], dy = y[j] - y[i], dz = z[j] - z[i];
                double square = dx * dx + dy * dy + dz * dz;
                double pull = 0.01 / (square * sqrt(square));
                double on_i = pull * mass[j], on_j = pull * mass[i];
                u[i] += dx * on_i;
                v[i] += dy * on_i;
                w[i] += dz * on_i;
                u[j] -= dx * on_j;
                v[j] -= dy * on_j;
                w[j] -= dz * on_j;
            }
        }
        for (int i = 0; i < 5; i++) {
            x[i] += 0.01 * u[i];
            y[i] += 0.01 * v[i];
            z[i] += 0.01 * w[i];
        }
    }
    double total = 0.0;
    for (int i = 0; i < 5; i++) total += fabs(x[i]) + fabs(y[i]) + fabs(z[i]);
    printf("%.17g\n", total);
}
