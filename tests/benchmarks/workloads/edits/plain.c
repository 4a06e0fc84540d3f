#include <stdio.h>
#include <string.h>

static int min(int a, int b) { return a < b ? a : b; }

static int distance(const char *a, const char *b) {
    int rows = strlen(a), columns = strlen(b);
    int table[rows + 1][columns + 1];
    for (int i = 0; i <= rows; i++) table[i][0] = i;
    for (int j = 0; j <= columns; j++) table[0][j] = j;
    for (int i = 1; i <= rows; i++) {
        for (int j = 1; j <= columns; j++) {
            if (a[i - 1] == b[j - 1]) table[i][j] = table[i - 1][j - 1];
            else table[i][j] = 1 + min(table[i - 1][j - 1], min(table[i - 1][j], table[i][j - 1]));
        }
    }
    return table[rows][columns];
}

int main(void) {
    int size, total = 0, value = 1;
    char before[80] = "";
    if (scanf("%d", &size) != 1) return 1;
    for (int step = 0; step < size; step++) {
        char strand[80] = "";
        for (int i = 0; i < 50 + step % 20; i++) {
            value = value * 171 % 30269;
            strand[i] = "acgt"[value % 4];
        }
        total = (total + distance(before, strand)) % 10007;
        strcpy(before, strand);
    }
    printf("%d\n", total);
}
