// The library's functions for text files. A path starts from the current folder, or from `~`.

#include "bs_encodings.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

// What a program asked for, with what a message about it needs.
typedef struct {
    const char *action;
    String name;
    bs_Place at;
} Request;

// A message shows a path without its `.` parts and repeated slashes.
static String tidied(String name)
{
    Array parts = bs_split(name, BS_TEXT("/"), NULL);
    String *part = parts.cells;
    ptrdiff_t kept = 0;
    for (ptrdiff_t i = 0; i < parts.length; i++) {
        if (part[i].size > 0 && !bs_equal(part[i], BS_TEXT("."))) part[kept++] = part[i];
    }
    const char *start = name.bytes[0] == '/' ? "/" : kept == 0 ? "." : "";
    return bs_format("%z%s", start, bs_join((Array){part, kept}, BS_TEXT("/"), NULL));
}

static BS_FAULT void refuse(Request request, const char *reason)
{
    char *small = bs_to_c(bs_string(reason), NULL);
    for (char *each = small; *each != '\0'; each++) *each = (char)tolower((unsigned char)*each);
    FAIL(request.at, "RuntimeError", NO_HINT, "cannot %z %s: %z", request.action,
         tidied(request.name), small);
}

static bool holds_zero(String name) { return bs_find(name, BS_TEXT("\0")) >= 0; }

static const char *expand_home(String name)
{
    const char *path = bs_to_c(tidied(name), NULL);
    if (name.bytes[0] != '~') return path;
    int end = (int)strcspn(path, "/");
    const char *home = end == 1 ? getenv("HOME") : NULL;
    if (home == NULL) {
        const char *user = bs_to_c(bs_slice(path + 1, (size_t)end - 1), NULL);
        const struct passwd *entry = end == 1 ? getpwuid(getuid()) : getpwnam(user);
        if (entry == NULL) return path;
        home = entry->pw_dir;
    }
    return bs_to_c(bs_format("%z%z", home, path + end), NULL);
}

static const char *path_of(Request request)
{
    if (request.name.size == 0) {
        FAIL(request.at, "RuntimeError", NO_HINT, "cannot %z a file whose name is empty",
             request.action);
    }
    if (holds_zero(request.name)) refuse(request, "embedded null byte");
    return expand_home(request.name);
}

bool bs_exists(String name)
{
    return name.size > 0 && !holds_zero(name) && access(expand_home(name), F_OK) == 0;
}

// Reading

static Buffer read_bytes(String name, bs_Place at)
{
    Request request = {"read", name, at};
    FILE *file = fopen(path_of(request), "rb");
    if (file == NULL) refuse(request, strerror(errno));
    Buffer data = {0};
    char chunk[BUFSIZ];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, file)) > 0;) {
        bs_append(&data, chunk, size);
        if (data.size > BS_MAX_SIZE) {
            FAIL(at, "LimitError", NO_HINT, "%s is larger than the limit of %s", name,
                 bs_count(BS_MAX_SIZE, "byte"));
        }
    }
    if (ferror(file)) refuse(request, strerror(errno));
    fclose(file);
    return data;
}

static void warn_of_guess(String name, String text)
{
    int first = 0;
    while (first < text.size && (unsigned char)text.bytes[first] < 0x80) first++;
    int code = bs_ord(bs_substring(text, first, first + 1, NULL), NULL);
    bs_report(NULL, "Warning", bs_format("%s is not UTF-8, so I read it as Windows-1252", name),
              bs_format("If %s on line %n looks wrong, save the file as UTF-8.",
                        bs_describe_character(code), bs_line_of(text, first)));
}

String bs_readfile(String name, bs_Place at)
{
    Decoded decoded = bs_decode_file(read_bytes(name, at), "read", name, at);
    String text = bs_with_newlines(decoded.text);
    if (decoded.encoding == WINDOWS_1252) warn_of_guess(name, text);
    return text;
}

Array bs_readlines(String name, bs_Place at)
{
    String text = bs_readfile(name, at);
    if (text.size == 0) return (Array){0};
    if (text.bytes[text.size - 1] == '\n') text = bs_substring(text, 0, text.length - 1, at);
    return bs_split(text, BS_TEXT("\n"), at);
}

// Writing

static bool write_all(int file, const char *bytes, size_t size)
{
    for (ssize_t written; size > 0; bytes += written, size -= (size_t)written) {
        if ((written = write(file, bytes, size)) < 0) return false;
    }
    return true;
}

// The file that a path names, after any symbolic links. It need not exist.
static const char *target_of(const char *path)
{
    char link[4096];
    for (int step = 0; step < 40; step++) {
        ssize_t size = readlink(path, link, sizeof link - 1);
        if (size < 0) break;
        const char *slash = strrchr(path, '/');
        size_t folder = link[0] == '/' || slash == NULL ? 0 : (size_t)(slash + 1 - path);
        char *next = bs_allocate(folder + (size_t)size + 1, BS_PLAIN);
        bs_copy(next, path, folder);
        bs_copy(next + folder, link, (size_t)size);
        path = next;
    }
    return path;
}

// Whatever goes wrong, the file holds either its old contents or all of the new.
static void replace_file(Request request, const char *bytes, size_t size)
{
    const char *path = target_of(path_of(request));
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT) refuse(request, strerror(errno));
    if (exists && S_ISDIR(old.st_mode)) refuse(request, "it is a directory");
    if (exists && !S_ISREG(old.st_mode)) refuse(request, "it is not an ordinary file");
    if (exists && !(old.st_mode & S_IWUSR)) refuse(request, "it is read-only");

    const char *slash = strrchr(path, '/');
    String folder = bs_slice(path, slash ? (size_t)(slash + 1 - path) : 0);
    char *draft = bs_to_c(bs_format("%s.boa-kernel-XXXXXX", folder), NULL);
    int file = mkstemp(draft);
    if (file < 0) refuse(request, strerror(errno));
    mode_t mask = umask(0);
    umask(mask);
    bool is_done = fchmod(file, exists ? old.st_mode & 07777 : 0666 & ~mask) == 0 &&
                   write_all(file, bytes, size) && fsync(file) == 0 && rename(draft, path) == 0;
    int failure = errno;
    close(file);
    if (!is_done) {
        unlink(draft);
        refuse(request, strerror(failure));
    }
}

void bs_writefile(String name, String text, bs_Place at)
{
    replace_file((Request){"write", name, at}, text.bytes, (size_t)text.size);
}

// If only part of the data can be written, as on a full disk, that part is taken back.
static void extend_file(Request request, Buffer data, off_t old_size)
{
    int file = open(path_of(request), O_WRONLY | O_APPEND);
    if (file < 0) refuse(request, strerror(errno));
    if (!write_all(file, data.bytes, data.size)) {
        int failure = errno;
        refuse(request, strerror(ftruncate(file, old_size) == 0 ? failure : errno));
    }
    close(file);
}

static String line_end_of(String text)
{
    for (int i = 0; i < text.size && text.bytes[i] != '\n'; i++) {
        if (text.bytes[i] != '\r') continue;
        return i + 1 < text.size && text.bytes[i + 1] == '\n' ? BS_TEXT("\r\n") : BS_TEXT("\r");
    }
    return BS_TEXT("\n");
}

// A file as `appendfile` left it. While it stays so, it need not be read again.
typedef struct Appended {
    struct Appended *next;
    struct stat status;
    Encoding encoding;
    String line_end;
} Appended;

static Appended *appended_files;

static Appended *find_appended(const struct stat *status)
{
    for (Appended *each = appended_files; each != NULL; each = each->next) {
        const struct stat *old = &each->status;
        if (old->st_ino == status->st_ino && old->st_dev == status->st_dev) return each;
    }
    return NULL;
}

static bool is_unchanged(const struct stat *old, const struct stat *now)
{
    return old->st_size == now->st_size && old->st_mtime == now->st_mtime &&
           old->st_mode == now->st_mode;
}

void bs_appendfile(String name, String text, bs_Place at)
{
    Request request = {"write", name, at};
    struct stat status;
    bool is_file = stat(path_of(request), &status) == 0 && S_ISREG(status.st_mode);
    Appended *last = is_file ? find_appended(&status) : NULL;
    Buffer data = {0};
    if (last != NULL && is_unchanged(&last->status, &status)) {
        text = bs_replace(text, BS_TEXT("\n"), last->line_end, at);
        bs_encode(&data, text, last->encoding, name, at);
        extend_file(request, data, status.st_size);
    } else {
        Buffer earlier = is_file ? read_bytes(name, at) : data;
        Decoded decoded = bs_decode_file(earlier, "append to", name, at);
        if (last == NULL) {
            last = bs_allocate(sizeof(Appended), BS_REFERENCES);
            last->next = appended_files;
            appended_files = last;
        }
        last->encoding = decoded.encoding;
        last->line_end = line_end_of(decoded.text);
        bs_append(&data, earlier.bytes, decoded.mark_size);
        bs_encode(&data, decoded.text, last->encoding, name, at);
        text = bs_replace(text, BS_TEXT("\n"), last->line_end, at);
        bs_encode(&data, text, last->encoding, name, at);
        replace_file(request, data.bytes, data.size);
    }
    stat(path_of(request), &last->status);
}
