// Formats values, prints them, and reads lines.

#include "bs_private.h"

#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <unistd.h>

#define LONGEST_QUOTE 40

static void append_text(Buffer *buffer, const char *text) { bs_append(buffer, text, strlen(text)); }

static void append_integer(Buffer *buffer, long long value, bool has_commas)
{
    char text[32], *end = text + sizeof text, *start = end;
    long long rest = llabs(value);
    for (int digits = 0; digits == 0 || rest > 0; digits++, rest /= 10) {
        if (has_commas && digits > 0 && digits % 3 == 0) *--start = ',';
        *--start = (char)('0' + rest % 10);
    }
    if (value < 0) *--start = '-';
    bs_append(buffer, start, (size_t)(end - start));
}

// As much of the user's text as fits in a one-line message.
static void append_shortened(Buffer *buffer, String text)
{
    String start = bs_substring(text, 0, bs_min(text.length, LONGEST_QUOTE), NULL);
    int line_end = bs_find(start, BS_TEXT("\n"));
    if (line_end >= 0) start = bs_substring(start, 0, line_end, NULL);
    bs_append(buffer, start.bytes, (size_t)start.size);
    if (start.size < text.size) append_text(buffer, "...");
}

static void append_value(Buffer *buffer, char format, va_list *values)
{
    char text[32];
    switch (format) {
    case 'd': append_integer(buffer, va_arg(*values, int), false); break;
    case 'l': append_integer(buffer, va_arg(*values, long long), false); break;
    case 'n': append_integer(buffer, va_arg(*values, long long), true); break;
    case 'c': bs_append_character(buffer, va_arg(*values, int)); break;
    case 'f': bs_append_real(buffer, va_arg(*values, double), true); break;
    case 'g': bs_append_real(buffer, va_arg(*values, double), false); break;
    case 'b': append_text(buffer, va_arg(*values, int) ? "true" : "false"); break;
    case 'z': append_text(buffer, va_arg(*values, const char *)); break;
    case 'q': append_shortened(buffer, va_arg(*values, String)); break;
    case 's': {
        String string = va_arg(*values, String);
        bs_append(buffer, string.bytes, (size_t)string.size);
        break;
    }
    case 'p': {
        void *address = va_arg(*values, void *);
        snprintf(text, sizeof text, "0x%jx", (uintmax_t)(uintptr_t)address);
        append_text(buffer, address ? text : "null");
        break;
    }
    case '7': {
        double value = va_arg(*values, double);
        snprintf(text, sizeof text, "%.7g", value);
        append_text(buffer, isnan(value) ? "nan" : text);
        break;
    }
    default: bs_append(buffer, &format, 1);
    }
}

// The result lasts until the next call.
static Buffer *formatted(const char *format, va_list *values)
{
    static Buffer buffer;
    buffer.size = 0;
    while (*format != '\0') {
        if (*format == '%') {
            append_value(&buffer, format[1], values);
            format += 2;
        } else {
            size_t plain = strcspn(format, "%");
            bs_append(&buffer, format, plain);
            format += plain;
        }
    }
    return &buffer;
}

String bs_format_list(const char *format, va_list *values)
{
    return bs_finish(formatted(format, values));
}

String bs_format(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    String text = bs_format_list(format, &values);
    va_end(values);
    return text;
}

// Output

static bool is_line_open;

static BS_FAULT void stop_writing(void)
{
    // The reader, such as `head`, has all it wants.
    if (errno == EPIPE) _exit(EXIT_SUCCESS);
    perror("cannot write the output");
    _exit(EXIT_FAILURE);
}

void bs_flush(void)
{
    if (fflush(stdout) != 0) stop_writing();
}

void bs_end_line(void)
{
    if (is_line_open) putchar('\n');
    is_line_open = false;
    fflush(stdout);
}

static bool is_output_a_terminal(void)
{
    static int answer = -1;
    if (answer < 0) answer = isatty(STDOUT_FILENO);
    return answer;
}

void bs_print(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    Buffer *text = formatted(format, &values);
    va_end(values);
    if (text->size == 0) return;
    if (fwrite(text->bytes, 1, text->size, stdout) < text->size) stop_writing();
    is_line_open = text->bytes[text->size - 1] != '\n';
    if (is_line_open && is_output_a_terminal()) bs_flush();
}

// Input

bool bs_hasinput(void)
{
    bs_flush();
    return ungetc(getchar(), stdin) != EOF;
}

String bs_input(String prompt, bs_Place at)
{
    static char *line;
    static size_t capacity;
    static bool has_read;

    bs_print("%s", prompt);
    bs_flush();
    ssize_t size = getline(&line, &capacity, stdin);
    if (size <= 0) FAIL(at, "RuntimeError", NO_HINT, "cannot read a line: the input has ended");
    // A terminal echoes the Enter key, which ends the prompt's line.
    if (is_line_open && isatty(STDIN_FILENO)) is_line_open = false;
    if (line[size - 1] == '\n') size--;
    if (size > 0 && line[size - 1] == '\r') size--;
    // PowerShell can put a byte-order mark before what it pipes.
    ssize_t mark = !has_read && strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    has_read = true;
    String text = bs_decode(line + mark, (size_t)(size - mark));
    bs_check_size(text.length, "string", at);
    return text;
}
