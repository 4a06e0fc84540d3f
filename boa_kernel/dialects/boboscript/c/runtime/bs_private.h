// What the runtime's own files share. Each of them includes this first.

#ifndef BS_PRIVATE_H
#define BS_PRIVATE_H

// Under -std=c11, the system's headers hide their POSIX functions unless these ask for them.
#define _XOPEN_SOURCE 700
#define _DARWIN_C_SOURCE

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bs_runtime.h"

#ifndef BS_MAX_DEPTH
#define BS_MAX_DEPTH 100000
#endif
#define BS_MAX_SIZE 50000000

#define NO_HINT BS_TEXT("")
// The rest is a format and its values. Messages may also use the formats %z for a C string,
// %q for the start of a String, %l for a long long, %n for one with commas, and %7 for a Double
// with 7 digits.
#define FAIL(at, kind, hint, ...) bs_fail(at, kind, bs_format(__VA_ARGS__), hint)

String bs_format_list(const char *format, va_list *values);
void bs_report(bs_Place at, const char *kind, String message, String hint);
BS_FAULT void bs_out_of_memory(void);
BS_FAULT void bs_out_of_range(int index, long long size, String subject, const char *unit,
                              bs_Place at);
BS_FAULT void bs_digits_overflow(String digits, bs_Place at);
// Room for the bytes, and a zero after it: `bs_concat` looks at the byte that follows a String.
char *bs_allocate_text(size_t size);
void bs_check_size(long long size, const char *what, bs_Place at);
// As "1 element" or "1,000 elements".
String bs_count(long long number, const char *noun);
// Ends the program's last line of output, if it has not done so itself.
void bs_end_line(void);
void bs_flush(void);

// Bytes that are being gathered. All zeros is an empty one.
typedef struct {
    char *bytes;
    size_t size, capacity;
} Buffer;

void bs_append(Buffer *buffer, const void *bytes, size_t size);
void bs_append_character(Buffer *buffer, int code);
void bs_append_real(Buffer *buffer, double value, bool is_float);
// Each of these makes a String. Only the last allows bytes that are not UTF-8, which it replaces.
String bs_finish(Buffer *buffer);
String bs_slice(const char *bytes, size_t size);
String bs_decode(const char *bytes, size_t size);

// Reads the character at `*offset`, and moves past it. It gives -1 for bytes that are not UTF-8.
int bs_next_character(const char *bytes, size_t size, size_t *offset);
// Names a character that might be invisible, or look like another.
String bs_describe_character(int code);

// Facts of Unicode, from bs_tables.c. Each table is in order, and ends with a row of zeros.
typedef struct {
    int first, last;
} bs_Range;

typedef struct {
    int first, last, step;
    int becomes[3];  // For `first`. The later codes of the range keep their distance from it.
} bs_CaseRange;

typedef struct {
    int code;
    const char *description;
} bs_CharacterName;

extern const bs_CaseRange bs_to_upper[], bs_to_lower[];
extern const bs_Range bs_cased[], bs_case_ignorable[];
extern const bs_CharacterName bs_character_names[];

#endif
