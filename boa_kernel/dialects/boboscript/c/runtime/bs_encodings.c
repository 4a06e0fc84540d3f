// Finds the text in a file's bytes, and turns text back into them.

#include "bs_encodings.h"

#define BYTE_ORDER_MARK 0xFEFF
#define END_MARK 0x1A  // Ctrl-Z, with which DOS ends a file.

// The characters of the bytes 0x80 to 0x9F. Every other byte is its own character's code.
static const int windows_1252[32] = {
    0x20AC, -1,     0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, -1,     0x017D, -1,     -1,     0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, -1,     0x017E, 0x0178,
};

static int from_windows_1252(int byte)
{
    return byte >= 0x80 && byte < 0xA0 ? windows_1252[byte - 0x80] : byte;
}

// These three are for UTF-16 and UTF-32.
static size_t unit_size(Encoding encoding) { return encoding <= UTF_32_BE ? 4 : 2; }

static size_t shift_of(size_t byte, Encoding encoding)
{
    bool is_big_endian = encoding == UTF_32_BE || encoding == UTF_16_BE;
    return 8 * (is_big_endian ? unit_size(encoding) - 1 - byte : byte);
}

static long long next_unit(Buffer data, Encoding encoding, size_t *offset)
{
    if (*offset + unit_size(encoding) > data.size) return -1;
    long long unit = 0;
    for (size_t i = 0; i < unit_size(encoding); i++) {
        unit |= (long long)(unsigned char)data.bytes[(*offset)++] << shift_of(i, encoding);
    }
    return unit;
}

// Gives -1 if the bytes at `*offset` are no character.
static int next_code(Buffer data, Encoding encoding, size_t *offset)
{
    if (encoding == UTF_8) return bs_next_character(data.bytes, data.size, offset);
    if (encoding == WINDOWS_1252) return from_windows_1252((unsigned char)data.bytes[(*offset)++]);
    long long code = next_unit(data, encoding, offset);
    if (unit_size(encoding) == 2 && code >= 0xD800 && code < 0xDC00) {
        long long low = next_unit(data, encoding, offset);
        if (low < 0xDC00 || low >= 0xE000) return -1;
        code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
    }
    return code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? -1 : (int)code;
}

static Encoding guess_encoding(Buffer data)
{
    // Most files are mainly ASCII, which unmarked UTF-16 pads with a zero in every other byte.
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < data.size; i++) zeros[i % 2] += data.bytes[i] == '\0';
    if (4 * zeros[0] > data.size || 4 * zeros[1] > data.size) {
        return zeros[0] > zeros[1] ? UTF_16_BE : UTF_16_LE;
    }
    for (size_t offset = 0; offset < data.size;) {
        if (next_code(data, UTF_8, &offset) < 0) return WINDOWS_1252;
    }
    return UTF_8;
}

static Decoded find_encoding(Buffer data)
{
    // UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
    for (Encoding each = UTF_32_LE; each <= UTF_8 && data.size > 0; each++) {
        size_t size = 0;
        if (next_code(data, each, &size) == BYTE_ORDER_MARK) {
            return (Decoded){.mark_size = size, .encoding = each};
        }
    }
    return (Decoded){.encoding = guess_encoding(data)};
}

// Editors add a line end after the end mark, and a second byte-order mark before the first.
static String without_marks(String text)
{
    int start = 0, end = text.size;
    for (int i = end - 1; i >= 0 && strchr("\x1A \t\r\n", text.bytes[i]); i--) {
        if (text.bytes[i] == END_MARK) end = i;
    }
    while (start + 3 <= end && memcmp(text.bytes + start, "\xEF\xBB\xBF", 3) == 0) start += 3;
    return bs_slice(text.bytes + start, (size_t)(end - start));
}

Decoded bs_decode_file(Buffer data, const char *action, String name, bs_Place at)
{
    Decoded decoded = find_encoding(data);
    // DOS's `copy` adds one byte, whatever the encoding.
    if (decoded.encoding < UTF_8 && data.size % 2 == 1 && data.bytes[data.size - 1] == END_MARK) {
        data.size--;
    }
    Buffer buffer = {0};
    for (size_t offset = decoded.mark_size; offset < data.size;) {
        long long start = (long long)offset;
        int code = next_code(data, decoded.encoding, &offset);
        if (code < 0) {
            FAIL(at, "RuntimeError", SAVE_AS_UTF8,
                 "cannot %z %s: it is not text in an encoding I know: byte %n does not fit", action,
                 name, start);
        }
        bs_append_character(&buffer, code);
    }
    String text = bs_finish(&buffer);
    int zero = bs_find(text, BS_TEXT("\0"));
    if (zero >= 0) {
        FAIL(at, "RuntimeError", SAVE_AS_UTF8,
             "cannot %z %s: it holds binary data: line %n has a NUL character", action, name,
             bs_line_of(text, zero));
    }
    decoded.text = without_marks(text);
    return decoded;
}

static void append_unit(Buffer *data, int unit, Encoding encoding)
{
    for (size_t i = 0; i < unit_size(encoding); i++) {
        bs_append(data, &(unsigned char){(unsigned char)(unit >> shift_of(i, encoding))}, 1);
    }
}

static void append_windows_1252(Buffer *data, int code, String name, bs_Place at)
{
    for (int byte = code < 0x80 ? code : 0x80; byte <= 0xFF; byte++) {
        if (from_windows_1252(byte) == code) {
            bs_append(data, &(unsigned char){(unsigned char)byte}, 1);
            return;
        }
    }
    FAIL(at, "RuntimeError", SAVE_AS_UTF8, "cannot write %s: its encoding has no %s", name,
         bs_describe_character(code));
}

void bs_encode(Buffer *data, String text, Encoding encoding, String name, bs_Place at)
{
    for (size_t offset = 0; offset < (size_t)text.size;) {
        int code = bs_next_character(text.bytes, (size_t)text.size, &offset);
        if (encoding == UTF_8) {
            bs_append_character(data, code);
        } else if (encoding == WINDOWS_1252) {
            append_windows_1252(data, code, name, at);
        } else if (unit_size(encoding) == 2 && code >= 0x10000) {
            append_unit(data, 0xD800 + ((code - 0x10000) >> 10), encoding);
            append_unit(data, 0xDC00 + (code & 0x3FF), encoding);
        } else {
            append_unit(data, code, encoding);
        }
    }
}

String bs_with_newlines(String text)
{
    text = bs_replace(text, BS_TEXT("\r\n"), BS_TEXT("\n"), NULL);
    return bs_replace(text, BS_TEXT("\r"), BS_TEXT("\n"), NULL);
}

long long bs_line_of(String text, int position)
{
    String before = bs_with_newlines(bs_substring(text, 0, position, NULL));
    long long line = 1;
    for (int i = 0; i < before.size; i++) line += before.bytes[i] == '\n';
    return line;
}
