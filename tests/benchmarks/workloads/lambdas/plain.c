#include <stdio.h>

/* It is volatile so that each call does go through the variable. */
static int (*volatile paths)(int, int);

static int count_paths(int across, int down) {
    if (across == 0 || down == 0) return 1;
    return paths(across - 1, down) + paths(across, down - 1);
}

int main(void) {
    int size, total = 0;
    if (scanf("%d", &size) != 1) return 1;
    paths = count_paths;
    for (int i = 0; i < size; i++) total = (total + paths(7, 7)) % 10007;
    printf("%d\n", total);
}
