// Numbers as text, text as numbers, and the library's functions of numbers.

#include "bs_private.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

// Writing

// The number is digits * 10^exponent.
typedef struct {
    long long digits;
    int exponent;
} Decimal;

static Decimal rounded(double value, int digit_count)
{
    char text[40];
    snprintf(text, sizeof text, "%.*e", digit_count - 1, value);
    Decimal decimal = {0, atoi(strchr(text, 'e') + 1) - (digit_count - 1)};
    for (const char *each = text; *each != 'e'; each++) {
        if (*each >= '0' && *each <= '9') decimal.digits = decimal.digits * 10 + (*each - '0');
    }
    return decimal;
}

static bool reads_back(Decimal decimal, double value, bool is_float)
{
    char text[40];
    snprintf(text, sizeof text, "%llde%d", decimal.digits, decimal.exponent);
    return (is_float ? strtof(text, NULL) : strtod(text, NULL)) == value;
}

// The fewest digits that read back as this positive value, perhaps with zeros after them.
static Decimal shortest(double value, bool is_float)
{
    int exponent;
    bool is_power_of_two = frexp(value, &exponent) == 0.5;
    // A normal number that needs at most 6 digits, or 15, gives them when rounded to that many.
    bool is_normal = value > (is_float ? FLT_MIN : DBL_MIN);
    for (int count = !is_normal ? 1 : is_float ? FLT_DIG : DBL_DIG;; count++) {
        Decimal decimal = rounded(value, count);
        if (reads_back(decimal, value, is_float)) return decimal;
        // Numbers lie twice as far apart above a power of two as below it, so there the nearest
        // decimal may miss while the next one up still reads back.
        decimal.digits++;
        if (is_power_of_two && reads_back(decimal, value, is_float)) return decimal;
    }
}

void bs_append_real(Buffer *buffer, double value, bool is_float)
{
    if (signbit(value) && !isnan(value)) bs_append(buffer, "-", 1);
    if (value == 0 || !isfinite(value)) {
        bs_append(buffer, value == 0 ? "0.0" : isnan(value) ? "nan" : "inf", 3);
        return;
    }
    Decimal decimal = shortest(fabs(value), is_float);
    for (; decimal.digits % 10 == 0; decimal.digits /= 10) decimal.exponent++;

    const char *zeros = "0000000000000000";
    char digits[24], text[64];
    int count = sprintf(digits, "%lld", decimal.digits), whole = count + decimal.exponent;
    if (whole > 16 || whole < -3) {
        sprintf(text, "%c%s%se%+03d", digits[0], count > 1 ? "." : "", digits + 1, whole - 1);
    } else if (whole <= 0) {
        sprintf(text, "0.%.*s%s", -whole, zeros, digits);
    } else if (whole >= count) {
        sprintf(text, "%s%.*s.0", digits, whole - count, zeros);
    } else {
        sprintf(text, "%.*s.%s", whole, digits, digits + whole);
    }
    bs_append(buffer, text, strlen(text));
}

String bs_fixed(double x, int digits, bs_Place at)
{
    if (digits < 0) {
        FAIL(at, "ValueError", NO_HINT, "a number cannot be written with %d decimals", digits);
    }
    if (!isfinite(x)) return bs_format("%g", x);
    // Adding zero turns -0.0 into 0.0.
    long long whole = snprintf(NULL, 0, "%.0f", trunc(x) + 0.0);
    bs_check_size(whole + digits + (digits > 0), "string", at);
    // Rounding may add a digit, and a small negative number has a sign that was not counted.
    size_t room = (size_t)(whole + digits + 4);
    char *bytes = bs_allocate(room, BS_PLAIN);
    int size = snprintf(bytes, room, "%.*f", digits, x);
    bs_check_size(size, "string", at);
    return (String){bytes, size, size};
}

// Reading

static const char *after_digits(const char *text) { return text + strspn(text, "0123456789"); }
static const char *after_sign(const char *text) { return text + (*text == '+' || *text == '-'); }

// Without the white space around it. A zero byte is in no number, so it gives "" for that.
static const char *numeral(String text)
{
    text = bs_trim(text);
    return text.size == 0 || memchr(text.bytes, '\0', (size_t)text.size) ? "" : bs_to_c(text, NULL);
}

int bs_parse_int(String text, bs_Place at)
{
    const char *start = numeral(text), *digits = after_sign(start);
    if (*digits == '\0' || *after_digits(digits) != '\0') {
        FAIL(at, "ValueError", NO_HINT, "\"%q\" is not a whole number", text);
    }
    double value = strtod(start, NULL);
    if (value >= BS_INT_MIN && value <= BS_INT_MAX) return (int)value;

    digits += strspn(digits, "0");
    size_t count = strlen(digits);
    if (count > 40) bs_digits_overflow(bs_trim(text), at);
    if (count > 20 || (count == 20 && strcmp(digits, "18446744073709551616") >= 0)) {
        bs_overflow(value, 32, at);
    }
    bs_digits_overflow(bs_format("%z%z", value < 0 ? "-" : "", digits), at);
}

// C's own functions also read hexadecimal, "infinity" and more.
static const char *decimal_numeral(String text, bs_Place at)
{
    const char *start = numeral(text);
    if (!strcmp(start, "inf") || !strcmp(start, "-inf") || !strcmp(start, "nan")) return start;
    const char *digits = after_sign(start), *end = after_digits(digits);
    bool has_point = *end == '.';
    if (has_point) end = after_digits(end + 1);
    bool is_valid = end - digits > has_point;
    if (*end == 'e' || *end == 'E') {
        digits = after_sign(end + 1);
        end = after_digits(digits);
        is_valid = is_valid && end > digits;
    }
    if (!is_valid || *end != '\0') FAIL(at, "ValueError", NO_HINT, "\"%q\" is not a number", text);
    return start;
}

float bs_parse_float(String text, bs_Place at) { return strtof(decimal_numeral(text, at), NULL); }
double bs_parse_double(String text, bs_Place at) { return strtod(decimal_numeral(text, at), NULL); }

bool bs_parse_bool(String text, bs_Place at)
{
    if (bs_equal(bs_trim(text), BS_TEXT("true"))) return true;
    if (bs_equal(bs_trim(text), BS_TEXT("false"))) return false;
    FAIL(at, "ValueError", NO_HINT, "\"%q\" is neither true nor false", text);
}

// Functions. They are not inline, since a compiler that works one out may round it differently.

static double not_infinite(const char *function, double x, bs_Place at)
{
    if (isinf(x)) bs_no_real_value(function, x, at);
    return x;
}

double bs_sin(double x, bs_Place at) { return sin(not_infinite("sin", x, at)); }
double bs_cos(double x, bs_Place at) { return cos(not_infinite("cos", x, at)); }
double bs_tan(double x, bs_Place at) { return tan(not_infinite("tan", x, at)); }
double bs_atan(double x) { return atan(x); }
double bs_atan2(double y, double x) { return atan2(y, x); }
double bs_exp(double x) { return exp(x); }

static double within_one(const char *function, double x, bs_Place at)
{
    if (fabs(x) > 1) {
        String shown = bs_format((float)x == x ? "%f" : "%g", x);
        FAIL(at, "ValueError", BS_TEXT("The argument must be from -1 to 1."),
             "%z(%s) has no real value", function, shown);
    }
    return x;
}

double bs_asin(double x, bs_Place at) { return asin(within_one("asin", x, at)); }
double bs_acos(double x, bs_Place at) { return acos(within_one("acos", x, at)); }

double bs_log(double x, bs_Place at)
{
    if (x <= 0) bs_no_real_value("log", x, at);
    return log(x);
}

double bs_pow(double x, double y, bs_Place at)
{
    double power = pow(x, y);
    if (isfinite(x) && isfinite(y) && (isnan(power) || (x == 0 && y < 0))) {
        FAIL(at, "ValueError", NO_HINT, "pow(%7, %7) has no real value", x, y);
    }
    return power;
}

static double within_64_bits(double x, bs_Place at)
{
    if (isfinite(x) && (x < -0x1p63 || x >= 0x1p63)) {
        FAIL(at, "OverflowError", NO_HINT, "%7 is too large for an integer", x);
    }
    return x;
}

int bs_floor(double x, bs_Place at) { return bs_to_int(floor(x), at); }
int bs_ceil(double x, bs_Place at) { return bs_to_int(ceil(within_64_bits(x, at)), at); }
int bs_round(double x, bs_Place at) { return bs_to_int(round(within_64_bits(x, at)), at); }

// Random numbers, by the method SplitMix64

static uint64_t random_state;

static uint64_t random_bits(void)
{
    uint64_t bits = random_state += 0x9E3779B97F4A7C15u;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9u;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBu;
    return bits ^ (bits >> 31);
}

void bs_seed(int n) { random_state = (uint64_t)n; }

double bs_random(void) { return (double)(random_bits() >> 11) * 0x1p-53; }

int bs_randint(int low, int high, bs_Place at)
{
    if (low > high) {
        FAIL(at, "ValueError", BS_TEXT("Put the lower end first."),
             "there is no integer from %d up to %d", low, high);
    }
    uint64_t choices = (uint64_t)((long long)high - low + 1);
    return (int)(low + (long long)(random_bits() % choices));
}
