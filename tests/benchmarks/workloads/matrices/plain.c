#include <stdio.h>
#include <string.h>

enum { N = 30 };

static void multiply(int a[N][N], int b[N][N], int c[N][N]) {
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            int total = 0;
            for (int k = 0; k < N; k++) total += a[i][k] * b[k][j];
            c[i][j] = total % 31;
        }
    }
}

int main(void) {
    int size, a[N][N], b[N][N], c[N][N], value = 1, digest = 0;
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            value = value * 171 % 30269;
            a[i][j] = i == j;
            b[i][j] = value % 31;
        }
    }
    for (int step = 0; step < size; step++) {
        multiply(a, b, c);
        memcpy(a, c, sizeof a);
    }
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) digest = (digest * 3 + a[i][j]) % 10007;
    printf("%d\n", digest);
}
