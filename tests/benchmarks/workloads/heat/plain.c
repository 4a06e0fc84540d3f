#include <stdio.h>

enum { N = 40 };

static double plates[2][N][N];

int main(void) {
    int size;
    if (scanf("%d", &size) != 1) return 1;
    for (int j = 0; j < N; j++) plates[0][0][j] = plates[1][0][j] = 100.0;
    for (int step = 0; step < size; step++) {
        double(*plate)[N] = plates[step % 2], (*later)[N] = plates[1 - step % 2];
        for (int i = 1; i < N - 1; i++) {
            for (int j = 1; j < N - 1; j++) {
                double around = plate[i - 1][j] + plate[i + 1][j] + plate[i][j - 1] + plate[i][j + 1];
                later[i][j] = plate[i][j] + 0.1 * (around - 4.0 * plate[i][j]);
            }
        }
    }
    double total = 0.0;
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) total += plates[size % 2][i][j];
    printf("%.17g\n", total);
}
