#include <stdio.h>

enum { COUNT = 200 };

static void map(const int *items, int count, int (*action)(int, int), int extra, int *results) {
    for (int i = 0; i < count; i++) results[i] = action(items[i], extra);
}

static int filter(const int *items, int count, int (*test)(int), int *kept) {
    int used = 0;
    for (int i = 0; i < count; i++)
        if (test(items[i])) kept[used++] = items[i];
    return used;
}

static int fold(const int *items, int count, int result, int (*combine)(int, int)) {
    for (int i = 0; i < count; i++) result = combine(result, items[i]);
    return result;
}

static int scale(int n, int step) { return n * 3 + step; }
static int is_even(int n) { return n % 2 == 0; }
static int add(int so_far, int n) { return (so_far + n) % 10007; }

int main(void) {
    int size, numbers[COUNT], scaled[COUNT], even[COUNT], total = 0;
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < COUNT; i++) numbers[i] = i * 37 % 101;
    for (int step = 0; step < size; step++) {
        map(numbers, COUNT, scale, step, scaled);
        total = fold(even, filter(scaled, COUNT, is_even, even), total, add);
    }
    printf("%d\n", total);
}
