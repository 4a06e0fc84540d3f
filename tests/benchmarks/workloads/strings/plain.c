#include <stdio.h>

int main(void) {
    int size, total = 0;
    char row[2400] = "";
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < size; i++) {
        int length = 0;
        for (int j = 0; j < 200; j++) length += sprintf(row + length, "%d,", i + j);
        total = (total + length) % 10007;
    }
    printf("%s%d\n", row, total);
}
