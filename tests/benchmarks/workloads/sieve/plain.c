#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int size, count = 0;
    if (scanf("%d", &size) != 1) return 1;
    int *crossed = calloc(size, sizeof *crossed);
    for (int n = 2; n < size; n++) {
        if (crossed[n] == 0) {
            count++;
            for (int multiple = n + n; multiple < size; multiple += n) crossed[multiple] = 1;
        }
    }
    free(crossed);
    printf("%d\n", count);
}
