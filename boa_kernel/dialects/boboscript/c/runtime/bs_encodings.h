// The encodings that editors save text files in.

#ifndef BS_ENCODINGS_H
#define BS_ENCODINGS_H

#include "bs_private.h"

#define SAVE_AS_UTF8 BS_TEXT("Save the file as UTF-8.")

typedef enum { UTF_32_LE, UTF_32_BE, UTF_16_LE, UTF_16_BE, UTF_8, WINDOWS_1252 } Encoding;

typedef struct {
    size_t mark_size;  // Of the byte-order mark, if there is one.
    Encoding encoding;
    String text;  // Its line ends are as the file has them.
} Decoded;

// `action` and `name` are for messages, as in "cannot read notes.txt".
Decoded bs_decode_file(Buffer data, const char *action, String name, bs_Place at);
void bs_encode(Buffer *data, String text, Encoding encoding, String name, bs_Place at);
// Turns Windows' and the old Mac's line ends into \n.
String bs_with_newlines(String text);
long long bs_line_of(String text, int position);

#endif
