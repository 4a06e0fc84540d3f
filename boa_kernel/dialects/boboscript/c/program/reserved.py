"""The names that C, its compilers and the runtime have taken."""

import re

_KEYWORDS = """
    alignas alignof asm auto bool break case char const constexpr continue default do double else
    enum extern false float for goto if inline int long nullptr register restrict return short
    signed sizeof static static_assert struct switch thread_local true typedef typeof typeof_unqual
    union unsigned void volatile while"""
_RUNTIME = """
    Array ArrayOf LINE String main NULL max_align_t nullptr_t offsetof ptrdiff_t size_t unreachable
    wchar_t"""
_CALLED_BY_COMPILERS = "bcmp bzero fabs fabsf memcmp memcpy memmove memset sqrt sqrtf strlen"
_COMMON_MACROS = "EOF FILE complex errno i386 linux noreturn stderr stdin stdout unix"
"""A C program that includes our headers may have these."""
WORDS = frozenset(f"{_KEYWORDS} {_RUNTIME} {_CALLED_BY_COMPILERS} {_COMMON_MACROS}".split())
START = re.compile(r"bs_|BS_|GC_|_[A-Z_]|[0-9]")

_MATHEMATICS = """
    acos acosh asin asinh atan atan2 atanh cabs cacos cacosh carg casin casinh catan catanh cbrt
    ccos ccosh ceil cexp cimag clog clog10 conj copysign cos cosh cpow cproj creal csin csinh csqrt
    ctan ctanh drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma fmax fmin fmod frexp
    gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb
    lrint lround modf nan nearbyint nextafter nexttoward pow pow10 remainder remquo rint round
    roundeven scalb scalbln scalbn signbit significand sin sincos sinh sqrt tan tanh tgamma trunc
    y0 y1 yn"""
"""Each also has forms that end in `f` and `l`."""
_CLASSES = "alnum alpha ascii blank cntrl digit graph lower print punct space upper xdigit"
_OTHERS = """
    _exit abort abs aligned_alloc alloca bcopy calloc execl execle execlp execv execve execvp exit
    feclearexcept fegetenv fegetexceptflag fegetround feholdexcept feraiseexcept fesetenv
    fesetexceptflag fesetround fetestexcept feupdateenv ffs fork fprintf fputc fputs free fscanf
    fwrite gettext imaxabs index labs llabs malloc memchr mempcpy printf putc putchar puts realloc
    rindex scanf snprintf sprintf sscanf stpcpy stpncpy strcasecmp strcat strchr strcmp strcpy
    strcspn strdup strfmon strftime strncasecmp strncat strncmp strncpy strndup strnlen strpbrk
    strrchr strspn strstr toascii tolower toupper towlower towupper vfprintf vfscanf vprintf vscanf
    vsnprintf vsprintf vsscanf"""
BUILT_IN_FUNCTIONS = frozenset(
    [
        *(name + ending for name in _MATHEMATICS.split() for ending in ("", "f", "l")),
        *(start + name for name in _CLASSES.split() for start in ("is", "isw")),
        *_OTHERS.split(),
    ]
)
"""Compilers know these without any header, and warn of another function with such a name."""
