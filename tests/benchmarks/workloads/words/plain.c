#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORDS = 1000, BUCKETS = 1024, TEXT = 16 * WORDS };

static const char *SYLLABLES[] = {"ba", "ke", "di", "mo", "lu", "ran", "test", "o"};

typedef struct Entry {
    const char *key;
    int value;
    struct Entry *next;
} Entry;

typedef struct {
    Entry *buckets[BUCKETS];
    int size;
} Map;

/* The key's entry, which is made if it has none. */
static Entry *entry_for(Map *map, const char *key) {
    unsigned hash = 0;
    for (const char *c = key; *c; c++) hash = hash * 31 + *c;
    Entry **link = &map->buckets[hash % BUCKETS];
    while (*link && strcmp((*link)->key, key) != 0) link = &(*link)->next;
    if (!*link) {
        *link = malloc(sizeof(Entry));
        **link = (Entry){key, 0, NULL};
        map->size++;
    }
    return *link;
}

static void free_entries(Map *map) {
    for (int i = 0; i < BUCKETS; i++) {
        for (Entry *entry = map->buckets[i], *next; entry; entry = next) {
            next = entry->next;
            free(entry);
        }
    }
}

int main(void) {
    int size, value = 1, total = 0;
    char text[TEXT] = "";
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < WORDS; i++) {
        value = value * 171 % 30269;
        for (int left = 1 + value % 3; left > 0; left--) {
            value = value * 171 % 30269;
            strcat(text, SYLLABLES[value % 8]);
        }
        strcat(text, " ");
    }
    for (int step = 0; step < size; step++) {
        char copy[TEXT], *words[WORDS];
        int count = 0;
        strcpy(copy, text);
        for (char *word = strtok(copy, " "); word; word = strtok(NULL, " ")) words[count++] = word;
        Map counts = {0};
        for (int i = 0; i < count; i++) entry_for(&counts, words[i])->value++;
        total = (total + counts.size + entry_for(&counts, words[step % WORDS])->value) % 10007;
        free_entries(&counts);
    }
    printf("%d\n", total);
}
