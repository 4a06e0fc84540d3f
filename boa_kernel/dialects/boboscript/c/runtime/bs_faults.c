// Reports errors, in the words that the kernel uses.

#include "bs_private.h"

#include <math.h>

bool bs_result_is_missing;

// A terminal would obey control characters, so they are replaced.
static void write_visibly(String text)
{
    for (size_t offset = 0; offset < (size_t)text.size;) {
        size_t start = offset;
        int code = bs_next_character(text.bytes, (size_t)text.size, &offset);
        bool is_control = code < ' ' || (code >= 0x7F && code < 0xA0);
        if (code == '\t') {
            fputs("    ", stderr);
        } else if (is_control || code == 0x2028 || code == 0x2029) {
            fputs("\xEF\xBF\xBD", stderr);
        } else {
            fwrite(text.bytes + start, 1, offset - start, stderr);
        }
    }
    fputc('\n', stderr);
}

void bs_report(bs_Place at, const char *kind, String message, String hint)
{
    fflush(stdout);
    fprintf(stderr, "%s: ", kind);
    write_visibly(message);
    if (at != NULL) {
        int margin = snprintf(NULL, 0, " %d", at->number);
        fprintf(stderr, "%*s--> %s, line %d\n", margin, "", at->file, at->number);
        fprintf(stderr, " %d | %s\n", at->number, at->text);
    }
    if (hint.size > 0) {
        fputs("Hint: ", stderr);
        write_visibly(hint);
    }
}

void bs_fail(bs_Place at, const char *kind, String message, String hint)
{
    bs_end_line();
    bs_report(at, kind, message, hint);
    exit(EXIT_FAILURE);
}

void bs_out_of_memory(void)
{
    bs_fail(NULL, "LimitError", BS_TEXT("the program ran out of memory"), NO_HINT);
}

String bs_count(long long number, const char *noun)
{
    return bs_format("%n %z%z", number, noun, number == 1 ? "" : "s");
}

void bs_check_size(long long size, const char *what, bs_Place at)
{
    if (size > BS_MAX_SIZE) {
        FAIL(at, "LimitError", NO_HINT, "this %z would have %n %z, and the limit is %n", what, size,
             strcmp(what, "string") == 0 ? "characters" : "elements", (long long)BS_MAX_SIZE);
    }
}

// Numbers

static BS_FAULT void does_not_fit(String number, int bits, bs_Place at)
{
    String hint = bs_format("These integers go from %d to %d.", bits == 8 ? 0 : BS_INT_MIN,
                            bits == 8 ? 255 : BS_INT_MAX);
    FAIL(at, "OverflowError", hint, "%q does not fit in %d bits", number, bits);
}

void bs_int_overflow(long long value, bs_Place at) { does_not_fit(bs_format("%l", value), 32, at); }

void bs_overflow(double value, int bits, bs_Place at)
{
    if (!isfinite(value)) {
        FAIL(at, isinf(value) ? "OverflowError" : "ValueError", NO_HINT,
             "%g cannot become an integer", value);
    }
    bool is_short = fabs(value) < 0x1p64;
    does_not_fit(is_short ? bs_fixed(trunc(value), 0, at) : bs_format("%7", value), bits, at);
}

void bs_digits_overflow(String digits, bs_Place at) { does_not_fit(digits, 32, at); }

void bs_zero_divisor(bs_Place at) { FAIL(at, "ZeroDivisionError", NO_HINT, "division by zero"); }

void bs_bad_shift(int value, int places, bs_Place at)
{
    if (places < 0 || places > 31) {
        FAIL(at, "ValueError", NO_HINT, "a shift must be by 0 to 31 places, not by %d", places);
    }
    FAIL(at, "ValueError", NO_HINT, "cannot shift %d left, because it is negative", value);
}

void bs_bad_enum(int value, const char *name, bs_Place at)
{
    FAIL(at, "ValueError", NO_HINT, "%d is not one of the values of `%z`", value, name);
}

void bs_no_real_value(const char *function, double x, bs_Place at)
{
    FAIL(at, "ValueError", NO_HINT, "%z(%7) has no real value", function, x);
}

// Indexes

void bs_out_of_range(int index, long long size, String subject, const char *unit, bs_Place at)
{
    String hint = bs_format("Indexes start at 0, so the last one is %l.", size - 1);
    if (index < 0) {
        FAIL(at, "IndexError", size > 0 ? hint : BS_TEXT("Indexes start at 0."),
             "index %d is negative", index);
    }
    FAIL(at, "IndexError", size > 0 ? hint : NO_HINT,
         "index %d is past the end of %s, which has %s", index, subject, bs_count(size, unit));
}

void bs_bad_index(int index, ptrdiff_t length, const char *name, bs_Place at)
{
    bs_out_of_range(index, length, bs_format("`%z`", name), "element", at);
}

void bs_refuseIndex(int index, int size, bs_Place at)
{
    bs_out_of_range(index, size, BS_TEXT("the list"), "element", at);
}

// Objects, variables and results

void bs_null(const char *name, bs_Place at)
{
    String hint =
        BS_TEXT("It refers to no object. Make one with `new`, or test for `null` first.");
    FAIL(at, "RuntimeError", hint, "`%z` is null", name);
}

static String with_article(const char *noun)
{
    return bs_format("%z %z", strchr("AEIOUaeiou", noun[0]) ? "an" : "a", noun);
}

void *bs_cast(void *object, const bs_Class *wanted, bs_Place at)
{
    if (object == NULL) return NULL;
    const bs_Class *actual;
    memcpy(&actual, object, sizeof actual);
    for (const bs_Class *each = actual; each != NULL; each = each->parent) {
        if (each == wanted) return object;
    }
    FAIL(at, "TypeError", NO_HINT, "this object is %s, not %s", with_article(actual->name),
         with_article(wanted->name));
}

void bs_check_result(const char *function, bs_Place at)
{
    if (bs_result_is_missing) {
        FAIL(at, "RuntimeError", NO_HINT, "`%z` reached its end without returning a value",
             function);
    }
}

void bs_check_set(bool is_set, const char *name, bs_Place at)
{
    if (!is_set) {
        FAIL(at, "NameError", BS_TEXT("Its declaration has not run yet, or did not succeed."),
             "`%z` has no value yet", name);
    }
}

// Assertions

#define LONGEST_EXCERPT 100

static String excerpt(String text, char quote)
{
    static const char *const escapes[][2] = {
        {"\\", "\\\\"}, {"\"", "\\\""}, {"\n", "\\n"}, {"\t", "\\t"}, {"\r", "\\r"},
    };
    String start = bs_substring(text, 0, bs_min(text.length, LONGEST_EXCERPT), NULL);
    for (size_t i = 0; i < sizeof escapes / sizeof escapes[0]; i++) {
        start = bs_replace(start, bs_string(escapes[i][0]), bs_string(escapes[i][1]), NULL);
    }
    return bs_format("%c%s%c%z", quote, start, quote, text.length > LONGEST_EXCERPT ? "..." : "");
}

static String next_compared(char letter, va_list *values)
{
    switch (letter) {
    case 's': return excerpt(va_arg(*values, String), '"');
    case 'c': return excerpt(bs_format("%c", va_arg(*values, int)), '\'');
    case 'e': return va_arg(*values, String);
    case 'o': return bs_string(va_arg(*values, void *) ? "an object" : "null");
    default: return bs_format_list((char[]){'%', letter, '\0'}, values);
    }
}

void bs_fail_assertion(bs_Place at, const char *letters, ...)
{
    String *facts = bs_allocate(strlen(letters) * sizeof(String), BS_REFERENCES);
    int count = 0;
    va_list values;
    va_start(values, letters);
    for (; *letters != '\0'; letters++) {
        const char *name = va_arg(values, const char *);
        facts[count] = bs_format("`%z` is %s", name, next_compared(*letters, &values));
        int first = 0;
        while (!bs_equal(facts[first], facts[count])) first++;
        count += first == count;
    }
    va_end(values);
    String listed = BS_TEXT("");
    for (int i = 0; i < count; i++) {
        const char *joint = i == 0 ? ": " : i < count - 1 ? ", " : " and ";
        listed = bs_format("%s%z%s", listed, joint, facts[i]);
    }
    FAIL(at, "AssertionError", NO_HINT, "this condition is false%s", listed);
}
