#include <stdio.h>

static void sort(int *items, int size) {
    for (int i = 1; i < size; i++) {
        int item = items[i], j = i;
        for (; j > 0 && items[j - 1] > item; j--) items[j] = items[j - 1];
        items[j] = item;
    }
}

int main(void) {
    int size, value = 1, digest = 0;
    if (scanf("%d", &size) != 1) return 1;
    int numbers[size];
    for (int i = 0; i < size; i++) numbers[i] = value = value * 171 % 30269;
    sort(numbers, size);
    for (int i = 0; i < size; i++) digest = (digest * 31 + numbers[i]) % 1000003;
    printf("%d\n", digest);
}
