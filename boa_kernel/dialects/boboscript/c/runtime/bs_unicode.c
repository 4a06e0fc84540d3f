// UTF-8, and upper and lower case.

#include "bs_private.h"

#define REPLACEMENT_CHARACTER 0xFFFD
#define CAPITAL_SIGMA 0x3A3
#define FINAL_SIGMA 0x3C2

void bs_append(Buffer *buffer, const void *bytes, size_t size)
{
    if (buffer->size + size > buffer->capacity) {
        buffer->capacity = 2 * (buffer->size + size) + 32;
        char *larger = bs_allocate(buffer->capacity, BS_PLAIN);
        bs_copy(larger, buffer->bytes, buffer->size);
        buffer->bytes = larger;
    }
    if (size > 0) memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
}

void bs_append_character(Buffer *buffer, int code)
{
    static const unsigned char first_bits[] = {0, 0x00, 0xC0, 0xE0, 0xF0};
    unsigned char bytes[4];
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6) bytes[i] = 0x80 | (code & 0x3F);
    bytes[0] = (unsigned char)(first_bits[size] | code);
    bs_append(buffer, bytes, size);
}

int bs_next_character(const char *bytes, size_t size, size_t *offset)
{
    int first = (unsigned char)bytes[(*offset)++];
    if (first < 0x80) return first;
    if (first < 0xC2 || first > 0xF4) return -1;
    int following = first < 0xE0 ? 1 : first < 0xF0 ? 2 : 3;
    int code = first & (0x3F >> following);
    // The second byte's range rules out long forms, surrogates, and codes that are too high.
    int low = first == 0xE0 ? 0xA0 : first == 0xF0 ? 0x90 : 0x80;
    int high = first == 0xED ? 0x9F : first == 0xF4 ? 0x8F : 0xBF;
    for (; following > 0; following--, (*offset)++, low = 0x80, high = 0xBF) {
        int next = *offset < size ? (unsigned char)bytes[*offset] : 0;
        if (next < low || next > high) return -1;
        code = code << 6 | (next & 0x3F);
    }
    return code;
}

String bs_slice(const char *bytes, size_t size)
{
    if (size > BS_INT_MAX) bs_out_of_memory();
    int length = 0;
    for (size_t i = 0; i < size; i++) length += (bytes[i] & 0xC0) != 0x80;
    return (String){bytes, (int)size, length};
}

String bs_finish(Buffer *buffer)
{
    char *bytes = bs_allocate_text(buffer->size);
    bs_copy(bytes, buffer->bytes, buffer->size);
    return bs_slice(bytes, buffer->size);
}

String bs_decode(const char *bytes, size_t size)
{
    Buffer buffer = {0};
    for (size_t offset = 0; offset < size;) {
        int code = bs_next_character(bytes, size, &offset);
        bs_append_character(&buffer, code < 0 ? REPLACEMENT_CHARACTER : code);
    }
    return bs_finish(&buffer);
}

String bs_describe_character(int code)
{
    for (const bs_CharacterName *each = bs_character_names; each->code != 0; each++) {
        if (each->code == code) return bs_string(each->description);
    }
    char number[16];
    snprintf(number, sizeof number, "U+%04X", (unsigned)code);
    return bs_format("`%s` (%z)", bs_chr(code, NULL), number);
}

// Case

static bool is_in(const bs_Range *table, int code)
{
    while (table->last != 0 && table->last < code) table++;
    return table->last != 0 && table->first <= code;
}

static void append_converted(Buffer *buffer, const bs_CaseRange *table, int code)
{
    while (table->last != 0 && table->last < code) table++;
    if (table->last == 0 || code < table->first || (code - table->first) % table->step != 0) {
        bs_append_character(buffer, code);
        return;
    }
    for (int i = 0; i < 3 && table->becomes[i] != 0; i++) {
        bs_append_character(buffer, table->becomes[i] + code - table->first);
    }
}

static int code_at(String text, int index)
{
    return bs_ord(bs_substring(text, index, index + 1, NULL), NULL);
}

// Whether a letter with case comes next in this direction, leaving out accents and the like.
static bool is_beside_cased(String text, int index, int direction)
{
    for (index += direction; index >= 0 && index < text.length; index += direction) {
        int code = code_at(text, index);
        if (!is_in(bs_case_ignorable, code)) return is_in(bs_cased, code);
    }
    return false;
}

static String converted(String text, const bs_CaseRange *table, bs_Place at)
{
    Buffer buffer = {0};
    size_t offset = 0;
    for (int i = 0; i < text.length; i++) {
        int code = bs_next_character(text.bytes, (size_t)text.size, &offset);
        // A small sigma has another form at the end of a word.
        if (code == CAPITAL_SIGMA && table == bs_to_lower && is_beside_cased(text, i, -1) &&
            !is_beside_cased(text, i, 1)) {
            code = FINAL_SIGMA;
        }
        append_converted(&buffer, table, code);
    }
    String result = bs_finish(&buffer);
    bs_check_size(result.length, "string", at);
    return result;
}

String bs_upper(String text, bs_Place at) { return converted(text, bs_to_upper, at); }
String bs_lower(String text, bs_Place at) { return converted(text, bs_to_lower, at); }
