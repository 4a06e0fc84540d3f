// Starting a program, its memory, its stack, its clock and its native libraries.

#include "bs_private.h"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#ifdef BS_USE_GC
#include <gc.h>
#endif

#define MEGABYTE ((size_t)1 << 20)
#define INTERRUPTED 130

// Memory

#ifdef BS_USE_GC

// The address sanitizer would otherwise move variables off the stack, where libgc looks for them.
const char *__asan_default_options(void) { return "detect_stack_use_after_return=0"; }

static void start_memory(void *stack_base)
{
    if (stack_base) GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = stack_base});
    GC_INIT();
    GC_set_warn_proc(GC_ignore_warn_proc);
    // With a tiny heap, most of the time would go on starting collections.
    GC_expand_hp(4 * MEGABYTE);
}

// Only memory for references is sure to be zeros.
static void *take_memory(size_t size, bs_Contents contents)
{
    void *memory = contents == BS_PLAIN ? GC_MALLOC_ATOMIC(size) : GC_MALLOC(size);
    if (memory == NULL) bs_out_of_memory();
    return memory;
}

#else

// Nothing is freed. The blocks are kept in a chain, so that a leak checker finds none lost.
typedef struct Block {
    struct Block *previous;
    double memory[];
} Block;

static Block *last_block;

static void start_memory(void *stack_base) { (void)stack_base; }

static void *take_memory(size_t size, bs_Contents contents)
{
    size += sizeof(Block);
    Block *block = contents == BS_PLAIN ? malloc(size) : calloc(1, size);
    if (block == NULL) bs_out_of_memory();
    block->previous = last_block;
    last_block = block;
    return block->memory;
}

#endif

void *bs_allocate(size_t size, bs_Contents contents)
{
    void *memory = take_memory(size, contents);
    return contents == BS_PLAIN ? memset(memory, 0, size) : memory;
}

char *bs_allocate_text(size_t size)
{
    char *text = take_memory(size + 1, BS_PLAIN);
    text[size] = '\0';
    return text;
}

void bs_copy(void *to, const void *from, size_t size)
{
    if (size > 0) memmove(to, from, size);
}

void *bs_duplicate(const void *original, size_t size, bs_Contents contents)
{
    void *copy = take_memory(size, contents);
    bs_copy(copy, original, size);
    return copy;
}

// The stack

int bs_depth;
static uintptr_t stack_base;
static size_t stack_size;

#ifdef __GNUC__
#define STACK_POSITION ((uintptr_t)__builtin_frame_address(0))
#else
#define STACK_POSITION ((uintptr_t)&(char){0})
#endif

void bs_check_depth(bs_Place at)
{
    String hint = BS_TEXT("Check that the recursion reaches a case that stops it.");
    if (bs_depth > BS_MAX_DEPTH) {
        FAIL(at, "RecursionError", hint, "more than %n calls are in progress",
             (long long)BS_MAX_DEPTH);
    }
    if (stack_size > 0 && STACK_POSITION + stack_size / 8 * 7 < stack_base) {
        FAIL(at, "RecursionError", hint, "the stack is full, with %n calls in progress",
             (long long)bs_depth);
    }
}

// The clock

static double started;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

double bs_clock(void) { return seconds_now() - started; }

void bs_sleep(double seconds, bs_Place at)
{
    if (!(seconds >= 0)) FAIL(at, "ValueError", NO_HINT, "cannot wait for %7 seconds", seconds);
    bs_flush();
    double end = seconds_now() + seconds;
    for (double left = seconds; left > 0; left = end - seconds_now()) {
        nanosleep(&(struct timespec){.tv_nsec = (long)(bs_fmin(left, 0.5) * 1e9)}, NULL);
    }
}

// Starting

void bs_start_runtime(void)
{
    start_memory((void *)stack_base);
    struct rlimit limit;
    if (stack_base == 0 && getrlimit(RLIMIT_STACK, &limit) == 0) {
        // A C program has called this, on the stack that the system gave it.
        stack_base = STACK_POSITION;
        stack_size = limit.rlim_cur == RLIM_INFINITY ? 0 : limit.rlim_cur;
    }
    started = seconds_now();
    bs_seed((int)((long long)(started * 1e6) % BS_INT_MAX) ^ (int)getpid());
}

static int (*program_to_run)(void);

static void *run_program(void *unused)
{
    (void)unused;
    stack_base = STACK_POSITION;
    bs_start();
    int status = program_to_run();
    bs_flush();
    exit(status);
}

void bs_run(int (*program)(void))
{
    // Standard C cannot ask for a larger stack, but a new thread can have one of any size.
    // This first thread is left to wait for Ctrl-C.
    sigset_t interrupt;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    pthread_sigmask(SIG_BLOCK, &interrupt, NULL);
    signal(SIGPIPE, SIG_IGN);

    program_to_run = program;
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    for (stack_size = 1024 * MEGABYTE;; stack_size /= 4) {
        if (stack_size < MEGABYTE) bs_out_of_memory();
        pthread_attr_setstacksize(&attributes, stack_size);
        if (pthread_create(&thread, &attributes, run_program, NULL) == 0) break;
    }

    int received;
    while (sigwait(&interrupt, &received) != 0) continue;
    flockfile(stdout);
    bs_end_line();
    fputs("KeyboardInterrupt: the program was interrupted\n", stderr);
    _exit(INTERRUPTED);
}

// Native libraries

bs_Function bs_import(const char *library, const char *file, const char *function, bs_Place at)
{
    void *handle = file ? dlopen(file, RTLD_NOW) : NULL;
    if (handle == NULL) {
        bool is_linked_already = strcmp(library, "c") == 0 || strcmp(library, "m") == 0;
        handle = dlopen(is_linked_already ? NULL : library, RTLD_NOW);
    }
    if (handle == NULL) {
        FAIL(at, "ImportError", NO_HINT, "cannot load the library \"%z\": %z", library, dlerror());
    }
    // Standard C has no cast from a pointer to data to a pointer to a function.
    union {
        void *address;
        bs_Function function;
    } found = {dlsym(handle, function)};
    if (found.address == NULL) {
        FAIL(at, "ImportError", NO_HINT, "the library \"%z\" has no function `%z`", library,
             function);
    }
    return found.function;
}
