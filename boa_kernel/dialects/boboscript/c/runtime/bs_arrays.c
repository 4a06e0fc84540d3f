// Arrays whose sizes are known only when the program runs.

#include "bs_private.h"

static void check_not_empty(int length, bs_Place at)
{
    if (length < 1) {
        FAIL(at, "ValueError", NO_HINT, "an array needs at least one element, and this size is %d",
             length);
    }
}

// The product may be too large for any of C's integers, so it is worked out in groups of digits.
static BS_FAULT void refuse_total(long long scalars, int depth, const int *lengths, bs_Place at)
{
    enum { GROUPS = 10 };
    long long groups[GROUPS] = {1};
    for (int level = -1; level < depth; level++) {
        long long carry = 0;
        for (int i = 0; i < GROUPS; i++) {
            carry += groups[i] * (level < 0 ? scalars : lengths[level]);
            groups[i] = carry % 1000;
            carry /= 1000;
        }
        if (carry > 0) {
            FAIL(at, "LimitError", NO_HINT,
                 "this array would have more elements than any computer can hold");
        }
    }
    int top = GROUPS - 1;
    while (groups[top] == 0) top--;
    char total[4 * GROUPS + 1];
    int size = sprintf(total, "%d", (int)groups[top]);
    while (top-- > 0) size += sprintf(total + size, ",%03d", (int)groups[top]);
    FAIL(at, "LimitError", NO_HINT, "this array would have %z elements, and the limit is %n", total,
         (long long)BS_MAX_SIZE);
}

void bs_check_total(long long scalars, int depth, const int *lengths, bs_Place at)
{
    double total = (double)scalars;
    for (int level = 0; level < depth; level++) {
        check_not_empty(lengths[level], at);
        total *= lengths[level];
    }
    if (total > BS_MAX_SIZE) refuse_total(scalars, depth, lengths, at);
}

Array bs_new_array(int length, size_t cell_size, bs_Contents contents, bs_Place at)
{
    return bs_new_grid(1, &length, cell_size, contents, at);
}

Array bs_new_grid(int depth, const int *lengths, size_t cell_size, bs_Contents contents,
                  bs_Place at)
{
    bs_check_total(1, depth, lengths, at);
    size_t size = cell_size;
    for (int level = 0; level < depth; level++) size *= (size_t)lengths[level];
    Array array = {bs_allocate(size, contents), lengths[0]};
    for (int level = 1; level < depth; level++) {
        size /= (size_t)lengths[level - 1];
        array = bs_split_rows(array, level, lengths[level], size);
    }
    return array;
}

Array bs_fill_array(int length, Array items, const void *filler, size_t item_size,
                    bs_Contents contents, bs_Place at)
{
    check_not_empty(length, at);
    if (items.length > length) {
        FAIL(at, "ValueError", NO_HINT, "%s are too many for an array of %d",
             bs_count(items.length, "value"), length);
    }
    Array array = bs_new_array(length, item_size, contents, at);
    bs_copy(array.cells, items.cells, (size_t)items.length * item_size);
    for (ptrdiff_t i = items.length; filler != NULL && i < length; i++) {
        bs_copy((char *)array.cells + (size_t)i * item_size, filler, item_size);
    }
    return array;
}

static Array *rows_of(Array array) { return array.cells; }

static Array new_rows(ptrdiff_t length)
{
    return (Array){bs_allocate((size_t)length * sizeof(Array), BS_REFERENCES), length};
}

static size_t count_cells(Array array, int depth)
{
    if (depth == 1) return (size_t)array.length;
    size_t count = 0;
    for (ptrdiff_t i = 0; i < array.length; i++) count += count_cells(rows_of(array)[i], depth - 1);
    return count;
}

// Copies the cells to `*next`, and moves that past them.
static Array copy_into(char **next, Array array, int depth, size_t cell_size)
{
    if (depth == 1) {
        Array copy = {*next, array.length};
        bs_copy(*next, array.cells, (size_t)array.length * cell_size);
        *next += (size_t)array.length * cell_size;
        return copy;
    }
    Array copy = new_rows(array.length);
    for (ptrdiff_t i = 0; i < array.length; i++) {
        rows_of(copy)[i] = copy_into(next, rows_of(array)[i], depth - 1, cell_size);
    }
    return copy;
}

Array bs_copy_array(Array array, int depth, size_t cell_size, bs_Contents contents)
{
    char *block = bs_allocate(count_cells(array, depth) * cell_size, contents);
    return copy_into(&block, array, depth, cell_size);
}

Array bs_split_rows(Array array, int depth, int row_length, size_t row_size)
{
    Array split = new_rows(array.length);
    for (ptrdiff_t i = 0; i < array.length; i++) {
        rows_of(split)[i] = depth == 1
                                ? (Array){(char *)array.cells + (size_t)i * row_size, row_length}
                                : bs_split_rows(rows_of(array)[i], depth - 1, row_length, row_size);
    }
    return split;
}

Array bs_merge_rows(Array array, int depth)
{
    if (array.length == 0) return array;
    if (depth == 2) return (Array){rows_of(array)[0].cells, array.length};
    Array merged = new_rows(array.length);
    for (ptrdiff_t i = 0; i < array.length; i++) {
        rows_of(merged)[i] = bs_merge_rows(rows_of(array)[i], depth - 1);
    }
    return merged;
}

Array bs_check_length(Array array, int level, int needed, bs_Place at)
{
    if (level == 0 && array.length != needed) {
        FAIL(at, "ValueError", NO_HINT, "this array has %s, where %d are needed",
             bs_count(array.length, "element"), needed);
    }
    for (ptrdiff_t i = 0; level > 0 && i < array.length; i++) {
        bs_check_length(rows_of(array)[i], level - 1, needed, at);
    }
    return array;
}

void bs_check_unsized(Array member, const char *name, bs_Place at)
{
    if (member.length > 0) {
        String hint =
            BS_TEXT("A member array gets its size once. A list, such as an `IntList`, can grow.");
        FAIL(at, "RuntimeError", hint, "`%z` has been given a size already", name);
    }
}

// FNV-1a.
int bs_hashOf(String key)
{
    unsigned hash = 2166136261u;
    for (int i = 0; i < key.size; i++) {
        hash = (hash ^ (unsigned char)key.bytes[i]) * 16777619u;
    }
    return (int)(hash >> 1);
}

int bs_grownSize(int size, bs_Place at)
{
    bs_check_size(size + 1LL, "list or map", at);
    return bs_min(bs_max(4, 2 * size), BS_MAX_SIZE);
}
