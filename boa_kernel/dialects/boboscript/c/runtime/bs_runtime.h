// What a Boboscript program needs beyond C: strings, arrays that know their length, the checks
// that stop it where C would go wrong silently, and the library.
//
// This includes no header that declares functions, so a program may use their names for its own.

#ifndef BS_RUNTIME_H
#define BS_RUNTIME_H

#include <stdbool.h>
#include <stddef.h>

_Static_assert(sizeof(int) == 4, "an Int has 32 bits");

#ifdef __GNUC__
#define BS_UNUSED __attribute__((unused))
#define BS_FAULT _Noreturn __attribute__((cold))
#else
#define BS_UNUSED
#define BS_FAULT _Noreturn
#endif

// Compilers cannot see that BS_CALL ends a recursion that has no end of its own.
#if defined __clang__ || __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#endif

#define BS_INT_MAX 2147483647
#define BS_INT_MIN (-BS_INT_MAX - 1)
#define BS_INFINITY (1.0 / 0.0)

// Starting

// Sets up the memory and each module's variables. A C program calls it once, before all else.
void bs_start(void);
void bs_start_runtime(void);
// Runs the program on a stack that is large enough for deep recursion, and exits with its result.
_Noreturn void bs_run(int (*program)(void));

// Places in the source

// Every check is told its line of Boboscript. Each module's C file ends with a table of them.
typedef struct {
    const char *file;
    int number;
    const char *text;
} bs_Line;
typedef const bs_Line *bs_Place;

#define LINE(number) (&bs_lines[number])

// Strings

// Text in UTF-8, which never changes. It need not end with a zero byte. All zeros is "".
typedef struct {
    const char *bytes;
    int size;    // In bytes.
    int length;  // In characters.
} String;

#define BS_TEXT(ascii) ((String){ascii, sizeof ascii - 1, sizeof ascii - 1})
#define BS_UTF8(literal, length) ((String){literal, sizeof literal - 1, length})

// These two copy the text. `bs_from_c` is for what a native function returns.
String bs_string(const char *text);
String bs_from_c(const char *text, const char *function, bs_Place at);
char *bs_to_c(String text, bs_Place at);

String bs_concat(String head, String tail, bs_Place at);
int bs_compare(String a, String b);
bool bs_equal(String a, String b);
unsigned char bs_find_char(String text, int index, const char *name, bs_Place at);

static inline unsigned char bs_char_at(String text, int index, const char *name, bs_Place at)
{
    if (text.size == text.length && index >= 0 && index < text.length) {
        return (unsigned char)text.bytes[index];
    }
    return bs_find_char(text, index, name, at);
}

// The formats are %d for Int, %c Char, %f Float, %g Double, %b Bool, %s String and %p VOID_PTR.
void bs_print(const char *format, ...);
String bs_format(const char *format, ...);

int bs_parse_int(String text, bs_Place at);
float bs_parse_float(String text, bs_Place at);
double bs_parse_double(String text, bs_Place at);
bool bs_parse_bool(String text, bs_Place at);

// Integers

BS_FAULT void bs_overflow(double value, int bits, bs_Place at);
BS_FAULT void bs_int_overflow(long long value, bs_Place at);
BS_FAULT void bs_zero_divisor(bs_Place at);
BS_FAULT void bs_bad_shift(int value, int places, bs_Place at);
BS_FAULT void bs_bad_enum(int value, const char *name, bs_Place at);

static inline int bs_fit(long long value, bs_Place at)
{
    if (value < BS_INT_MIN || value > BS_INT_MAX) bs_int_overflow(value, at);
    return (int)value;
}

#ifdef __GNUC__
// The same check, by the processor's overflow flag, which is faster.
#define BS_CHECKED(name, operator) \
    int result;                    \
    if (__builtin_##name##_overflow(a, b, &result)) bs_int_overflow((long long)a operator b, at); \
    return result
#else
#define BS_CHECKED(name, operator) return bs_fit((long long)a operator b, at)
#endif

static inline int bs_add(int a, int b, bs_Place at) { BS_CHECKED(add, +); }
static inline int bs_sub(int a, int b, bs_Place at) { BS_CHECKED(sub, -); }
static inline int bs_mul(int a, int b, bs_Place at) { BS_CHECKED(mul, *); }
static inline int bs_negate(int a, bs_Place at) { return bs_sub(0, a, at); }

static inline int bs_div(int a, int b, bs_Place at)
{
    if (b == 0) bs_zero_divisor(at);
    return b == -1 ? bs_negate(a, at) : a / b;
}

static inline int bs_mod(int a, int b, bs_Place at) { return a - bs_div(a, b, at) * b; }

static inline int bs_shift_left(int value, int places, bs_Place at)
{
    if (places < 0 || places > 31 || value < 0) bs_bad_shift(value, places, at);
    return bs_fit((long long)value << places, at);
}

static inline int bs_shift_right(int value, int places, bs_Place at)
{
    if (places < 0 || places > 31) bs_bad_shift(value, places, at);
    return value >> places;
}

static inline int bs_to_int(double value, bs_Place at)
{
    if (!(value > BS_INT_MIN - 1.0 && value < BS_INT_MAX + 1.0)) bs_overflow(value, 32, at);
    return (int)value;
}

static inline unsigned char bs_to_char(double value, bs_Place at)
{
    if (!(value > -1 && value < 256)) bs_overflow(value, 8, at);
    return (unsigned char)value;
}

// Memory

// The collector need not search plain data for references to strings and objects.
typedef enum { BS_PLAIN, BS_REFERENCES } bs_Contents;

// The memory is all zeros. It is freed once nothing points to it, if the program has libgc.
void *bs_allocate(size_t size, bs_Contents contents);
void *bs_duplicate(const void *original, size_t size, bs_Contents contents);
void bs_copy(void *to, const void *from, size_t size);

// Arrays

// An array whose sizes are all constant is a C array. Any other is one of these. Its elements may
// be Arrays in turn, down to some `depth`. The cells at the bottom lie in one block, row after row.
typedef struct {
    void *cells;
    ptrdiff_t length;
} Array;

// The element's type is there for the reader. The compiler does not check it.
#define ArrayOf(type) Array

BS_FAULT void bs_bad_index(int index, ptrdiff_t length, const char *name, bs_Place at);

static inline int bs_index(int index, ptrdiff_t length, const char *name, bs_Place at)
{
    if ((size_t)index >= (size_t)length) bs_bad_index(index, length, name, at);
    return index;
}

static inline void *bs_element(Array array, int index, size_t size, const char *name, bs_Place at)
{
    return (char *)array.cells + (size_t)bs_index(index, array.length, name, at) * size;
}

#define BS_AT(type, array, index, name, at) \
    (*(type *)bs_element(array, index, sizeof(type), name, at))

Array bs_new_array(int length, size_t cell_size, bs_Contents contents, bs_Place at);
Array bs_new_grid(int depth, const int *lengths, size_t cell_size, bs_Contents contents,
                  bs_Place at);
// An array that starts with these items. The rest are `filler`, or zeros if that is NULL.
Array bs_fill_array(int length, Array items, const void *filler, size_t item_size,
                    bs_Contents contents, bs_Place at);
Array bs_copy_array(Array array, int depth, size_t cell_size, bs_Contents contents);
// The same cells, one level deeper or shallower. A row at the bottom is a C array, or an Array.
Array bs_split_rows(Array array, int depth, int row_length, size_t row_size);
Array bs_merge_rows(Array array, int depth);

// Fails unless the array has this length, or at a greater `level` all of its rows have.
Array bs_check_length(Array array, int level, int needed, bs_Place at);
// Fails unless the product of `scalars` and the lengths is within the size limit.
void bs_check_total(long long scalars, int depth, const int *lengths, bs_Place at);
void bs_check_unsized(Array member, const char *name, bs_Place at);

// Objects

// Every object starts with a pointer to its table of methods, and every table with one of these.
typedef struct bs_Class {
    const char *name;
    const struct bs_Class *parent;
} bs_Class;

BS_FAULT void bs_null(const char *name, bs_Place at);

static inline void *bs_not_null(void *object, const char *name, bs_Place at)
{
    if (object == NULL) bs_null(name, at);
    return object;
}

#define BS_USE(type, object, name, at) ((type *)bs_not_null(object, name, at))

void *bs_cast(void *object, const bs_Class *wanted, bs_Place at);

// Calls

extern int bs_depth;
void bs_check_depth(bs_Place at);

static inline void bs_enter(bs_Place at)
{
    // Most calls are shallow, and so can be near neither the limit nor the end of the stack.
    if (++bs_depth > 64) bs_check_depth(at);
}

static inline void *bs_leave(void *result)
{
    bs_depth--;
    return result;
}

// A call that may lead back to its caller is counted, so that runaway recursion is an error.
#define BS_CALL(type, call, at) (bs_enter(at), *(type *)bs_leave((type[]){call}))
#define BS_CALL_VOID(call, at) (bs_enter(at), (void)(call), (void)bs_leave(NULL))

// A function sets this if it reaches its end without a `return`. Its caller then clears it.
extern bool bs_result_is_missing;
void bs_check_result(const char *function, bs_Place at);
// For a global that a function may reach before its declaration has run.
void bs_check_set(bool is_set, const char *name, bs_Place at);

typedef void (*bs_Function)(void);
// Finds a native function. `file` is where the library was when the program was built, or NULL.
bs_Function bs_import(const char *library, const char *file, const char *function, bs_Place at);

// The library

double sqrt(double x);
double fabs(double x);
float fabsf(float x);
BS_FAULT void bs_no_real_value(const char *function, double x, bs_Place at);

static inline double bs_sqrt(double x, bs_Place at)
{
    if (x < 0) bs_no_real_value("sqrt", x, at);
    return sqrt(x);
}

static inline int bs_abs(int x, bs_Place at) { return x < 0 ? bs_negate(x, at) : x; }
static inline int bs_min(int a, int b) { return b < a ? b : a; }
static inline int bs_max(int a, int b) { return b > a ? b : a; }
static inline double bs_fmin(double a, double b) { return b < a ? b : a; }
static inline double bs_fmax(double a, double b) { return b > a ? b : a; }
static inline int bs_wrapadd(int a, int b) { return (int)((unsigned)a + (unsigned)b); }
static inline int bs_wrapmul(int a, int b) { return (int)((unsigned)a * (unsigned)b); }

double bs_sin(double x, bs_Place at);
double bs_cos(double x, bs_Place at);
double bs_tan(double x, bs_Place at);
double bs_asin(double x, bs_Place at);
double bs_acos(double x, bs_Place at);
double bs_atan(double x);
double bs_atan2(double y, double x);
double bs_exp(double x);
double bs_log(double x, bs_Place at);
double bs_pow(double x, double y, bs_Place at);
int bs_floor(double x, bs_Place at);
int bs_ceil(double x, bs_Place at);
int bs_round(double x, bs_Place at);
double bs_random(void);
int bs_randint(int low, int high, bs_Place at);
void bs_seed(int n);

// Like `bs_char_at`, these two are inline for ASCII, where a position is also an offset in bytes.
String bs_find_substring(String text, int start, int end, bs_Place at);
int bs_find_code(String text, bs_Place at);

static inline String bs_substring(String text, int start, int end, bs_Place at)
{
    if (text.size == text.length && start >= 0 && start < end && end <= text.length) {
        return (String){text.bytes + start, end - start, end - start};
    }
    return bs_find_substring(text, start, end, at);
}

static inline int bs_ord(String text, bs_Place at)
{
    return text.size == 1 ? text.bytes[0] : bs_find_code(text, at);
}

int bs_find(String text, String part);
String bs_replace(String text, String old, String replacement, bs_Place at);
String bs_trim(String text);
String bs_upper(String text, bs_Place at);
String bs_lower(String text, bs_Place at);
ArrayOf(String) bs_split(String text, String separator, bs_Place at);
String bs_join(ArrayOf(String) parts, String separator, bs_Place at);
String bs_chr(int code, bs_Place at);
String bs_fixed(double x, int digits, bs_Place at);
String bs_pad(String text, int width, bs_Place at);

String bs_readfile(String name, bs_Place at);
ArrayOf(String) bs_readlines(String name, bs_Place at);
void bs_writefile(String name, String text, bs_Place at);
void bs_appendfile(String name, String text, bs_Place at);
bool bs_exists(String name);

String bs_input(String prompt, bs_Place at);
bool bs_hasinput(void);
double bs_clock(void);
void bs_sleep(double seconds, bs_Place at);
// Each letter is a format, or `e` for an enum's name, or `o` for an object. For each there follow
// the text of what was compared, and its value.
BS_FAULT void bs_fail_assertion(bs_Place at, const char *letters, ...);

// Only the lists and maps call these.
BS_FAULT void bs_refuseIndex(int index, int size, bs_Place at);
int bs_grownSize(int size, bs_Place at);
int bs_hashOf(String key);

// Stops the program as a failed check does. The hint may be empty.
BS_FAULT void bs_fail(bs_Place at, const char *kind, String message, String hint);

#endif
