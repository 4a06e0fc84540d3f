#include <stdio.h>

int main(void) {
    int size, total = 0;
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < 1000; j++) {
            if (total > 5000) total = total / 2 + j;
            else total = (total * 3 + i + j) % 10007;
        }
    }
    printf("%d\n", total);
}
