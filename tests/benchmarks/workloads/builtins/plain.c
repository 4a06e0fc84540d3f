#include <math.h>
#include <stdio.h>

int main(void) {
    int size, total = 0;
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < size; i++) total += (int)floor(100 * cos(i * 0.01));
    printf("%d\n", total);
}
