// Strings. A position counts characters, and an offset counts bytes.

#include "bs_private.h"

// No UTF-8 holds this byte, so it can mark the spare room after a String.
#define SPARE ((char)0xFF)

String bs_string(const char *text) { return bs_decode(text, strlen(text)); }

String bs_from_c(const char *text, const char *function, bs_Place at)
{
    if (text == NULL) {
        FAIL(at, "RuntimeError", NO_HINT, "`%z` returned a null pointer, which is not a String",
             function);
    }
    return bs_string(text);
}

char *bs_to_c(String text, bs_Place at)
{
    char *copy = bs_allocate_text((size_t)text.size);
    bs_copy(copy, text.bytes, (size_t)text.size);
    if (strlen(copy) < (size_t)text.size) {
        FAIL(at, "ValueError", NO_HINT, "C would cut this String short, because it holds a `\\0`");
    }
    return copy;
}

static bool has_spare_room(String text, int size)
{
    for (int i = 0; i < size; i++) {
        if (text.bytes[text.size + i] != SPARE) return false;
    }
    return true;
}

// The result gets spare room, so a loop that keeps adding to a String seldom has to copy it.
// Filling that room changes no String, since each has a size of its own.
String bs_concat(String head, String tail, bs_Place at)
{
    if (head.size == 0) return tail;
    if (tail.size == 0) return head;
    if (head.length + tail.length > BS_MAX_SIZE) {
        bs_check_size(head.length + tail.length, "string", at);
    }
    int size = head.size + tail.size;
    char *bytes = (char *)head.bytes;
    if (!has_spare_room(head, tail.size)) {
        size_t room = (size_t)head.size / 2;
        bytes = bs_allocate_text((size_t)size + room);
        memcpy(bytes, head.bytes, (size_t)head.size);
        memset(bytes + size, SPARE, room);
    }
    memcpy(bytes + head.size, tail.bytes, (size_t)tail.size);
    return (String){bytes, size, head.length + tail.length};
}

// UTF-8 is in the same order by bytes as by character codes.
int bs_compare(String a, String b)
{
    size_t shared = (size_t)bs_min(a.size, b.size);
    int order = shared > 0 ? memcmp(a.bytes, b.bytes, shared) : 0;
    if (order == 0) order = a.size - b.size;
    return (order > 0) - (order < 0);
}

bool bs_equal(String a, String b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.bytes, b.bytes, (size_t)a.size) == 0);
}

// Positions

static bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

static int offset_of(String text, int position)
{
    if (text.size == text.length) return position;
    if (position == text.length) return text.size;
    // The search goes on from the last one, so that a loop over a String takes linear time.
    static struct {
        const char *bytes;
        int position, offset;
    } last;
    if (last.bytes != text.bytes || position < last.position / 2) {
        last.bytes = text.bytes;
        last.position = last.offset = 0;
    }
    while (last.position < position) last.position += starts_character(text.bytes[++last.offset]);
    while (last.position > position) last.position -= starts_character(text.bytes[--last.offset]);
    return last.offset;
}

String bs_find_substring(String text, int start, int end, bs_Place at)
{
    if (start < 0 || start > end || end > text.length) {
        String hint = bs_format(
            "Both must be from 0 to %d, and the start must not come after the end.", text.length);
        FAIL(at, "ValueError", hint, "cannot take positions %d to %d from a string of %s", start,
             end, bs_count(text.length, "character"));
    }
    if (start == end) return BS_TEXT("");
    int first = offset_of(text, start);
    return (String){text.bytes + first, offset_of(text, end) - first, end - start};
}

int bs_find_code(String text, bs_Place at)
{
    if (text.length != 1) {
        FAIL(at, "ValueError", NO_HINT, "one character is needed, and \"%q\" has %n", text,
             (long long)text.length);
    }
    return bs_next_character(text.bytes, (size_t)text.size, &(size_t){0});
}

String bs_chr(int code, bs_Place at)
{
    if (code < 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
        FAIL(at, "ValueError", BS_TEXT("Codes go from 0 to 1114111, apart from 55296 to 57343."),
             "no character has the code %d", code);
    }
    return bs_format("%c", code);
}

unsigned char bs_find_char(String text, int index, const char *name, bs_Place at)
{
    if (index < 0 || index >= text.length) {
        bs_out_of_range(index, text.length, bs_format("`%z`", name), "character", at);
    }
    int code = bs_ord(bs_substring(text, index, index + 1, at), at);
    if (code > 255) {
        FAIL(at, "ValueError", BS_TEXT("Use `substring(s, i, i + 1)` to get it as a String."),
             "%s does not fit in a Char", bs_describe_character(code));
    }
    return (unsigned char)code;
}

// Searching

// The offset of the first `part` from `start` on, or -1. The part must not be empty.
static int search(String text, String part, int start)
{
    for (int last = text.size - part.size; start <= last; start++) {
        const char *found = memchr(text.bytes + start, part.bytes[0], (size_t)(last - start + 1));
        if (found == NULL) break;
        start = (int)(found - text.bytes);
        if (memcmp(found, part.bytes, (size_t)part.size) == 0) return start;
    }
    return -1;
}

static String between(String text, int start, int end)
{
    if (start == end) return BS_TEXT("");
    if (text.size == text.length) return (String){text.bytes + start, end - start, end - start};
    return bs_slice(text.bytes + start, (size_t)(end - start));
}

int bs_find(String text, String part)
{
    int offset = part.size > 0 ? search(text, part, 0) : 0;
    return offset < 0 ? -1 : between(text, 0, offset).length;
}

static bool is_space(int code)
{
    if (code < 0x80) return (code >= '\t' && code <= '\r') || (code >= 0x1C && code <= ' ');
    return code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
           code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
}

// The offset at which a run of white space ends, or a run of anything else.
static int end_of_run(String text, int start, bool of_spaces)
{
    for (size_t next = (size_t)start; start < text.size; start = (int)next) {
        int code = text.size == text.length
                       ? text.bytes[next++]
                       : bs_next_character(text.bytes, (size_t)text.size, &next);
        if (is_space(code) != of_spaces) break;
    }
    return start;
}

String bs_trim(String text)
{
    int start = end_of_run(text, 0, true), end = start;
    for (int next = start; next < text.size; next = end_of_run(text, end, true)) {
        end = end_of_run(text, next, false);
    }
    return between(text, start, end);
}

// Counts the parts, and stores them too unless `parts` is NULL.
static int cut(String text, String separator, String *parts)
{
    bool is_by_spaces = separator.size == 0;
    int count = 0;
    for (int start = 0, end; start <= text.size; start = end + separator.size, count++) {
        if (is_by_spaces) {
            start = end_of_run(text, start, true);
            if (start == text.size) break;
            end = end_of_run(text, start, false);
        } else {
            end = search(text, separator, start);
            if (end < 0) end = text.size;
        }
        if (parts != NULL) parts[count] = between(text, start, end);
    }
    return count;
}

Array bs_split(String text, String separator, bs_Place at)
{
    int count = cut(text, separator, NULL);
    bs_check_size(count, "array", at);
    String *parts = bs_allocate((size_t)count * sizeof(String), BS_REFERENCES);
    return (Array){parts, cut(text, separator, parts)};
}

// Building

String bs_join(Array parts, String separator, bs_Place at)
{
    const String *part = parts.cells;
    long long length = (long long)separator.length * (parts.length - 1);
    for (ptrdiff_t i = 0; i < parts.length; i++) length += part[i].length;
    bs_check_size(length, "string", at);
    Buffer buffer = {0};
    for (ptrdiff_t i = 0; i < parts.length; i++) {
        if (i > 0) bs_append(&buffer, separator.bytes, (size_t)separator.size);
        bs_append(&buffer, part[i].bytes, (size_t)part[i].size);
    }
    return bs_finish(&buffer);
}

String bs_replace(String text, String old, String replacement, bs_Place at)
{
    if (old.size == 0) FAIL(at, "ValueError", NO_HINT, "the text to replace is empty");
    long long count = cut(text, old, NULL) - 1;
    bs_check_size(text.length + count * (replacement.length - old.length), "string", at);
    if (count == 0) return text;
    Buffer buffer = {0};
    int start = 0;
    for (int end; (end = search(text, old, start)) >= 0; start = end + old.size) {
        bs_append(&buffer, text.bytes + start, (size_t)(end - start));
        bs_append(&buffer, replacement.bytes, (size_t)replacement.size);
    }
    bs_append(&buffer, text.bytes + start, (size_t)(text.size - start));
    return bs_finish(&buffer);
}

String bs_pad(String text, int width, bs_Place at)
{
    bs_check_size(llabs(width), "string", at);
    int count = abs(width) - text.length;
    if (count <= 0) return text;
    char *bytes = bs_allocate_text((size_t)count);
    String spaces = {memset(bytes, ' ', (size_t)count), count, count};
    return width > 0 ? bs_concat(spaces, text, at) : bs_concat(text, spaces, at);
}
