#include <stdio.h>

static int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }

int main(void) {
    int size, total = 0;
    volatile int n = 18; /* Otherwise the compiler calls fib once, before the loop. */
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < size; i++) total = (total + fib(n)) % 10007;
    printf("%d\n", total);
}
