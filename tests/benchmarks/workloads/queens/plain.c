#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool is_safe(const int *columns, int row, int column) {
    for (int above = 0; above < row; above++)
        if (columns[above] == column || abs(columns[above] - column) == row - above) return false;
    return true;
}

static int solutions(int *columns, int n, int row) {
    if (row == n) return 1;
    int count = 0;
    for (int column = 0; column < n; column++) {
        if (is_safe(columns, row, column)) {
            columns[row] = column;
            count += solutions(columns, n, row + 1);
        }
    }
    return count;
}

int main(void) {
    int size, columns[8], total = 0;
    if (scanf("%d", &size) != 1) return 1;
    for (int step = 0; step < size; step++)
        total = (total + solutions(columns, 5 + step % 3, 0)) % 10007;
    printf("%d\n", total);
}
