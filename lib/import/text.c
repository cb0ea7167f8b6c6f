#include "lib/import/text.h"

#include <iconv.h>
#include <string.h>

static bool starts_with(struct bytes bytes, const char *prefix, size_t size)
{
    return bytes.size >= size && memcmp(bytes.data, prefix, size) == 0;
}

/* The encoding that the first bytes give away, or NULL. */
static const char *marked_encoding(struct bytes bytes)
{
    if (starts_with(bytes, "\xef\xbb\xbf", 3))
        return "UTF-8";
    if (starts_with(bytes, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (starts_with(bytes, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    bool wide = bytes.size >= 4 && bytes.size % 2 == 0;
    const uint8_t *first = bytes.data;
    if (starts_with(bytes, "\xff\xfe", 2) || (wide && first[0] && !first[1] && !first[3]))
        return "UTF-16LE";
    if (starts_with(bytes, "\xfe\xff", 2) || (wide && !first[0] && first[1] && !first[2]))
        return "UTF-16BE";
    return NULL;
}

/* Converts as far as it can, and says whether that was all the way. */
static bool convert(const char *encoding, struct bytes input, char *text, size_t *size)
{
    *size = 0;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *from = (char *)input.data;
    char *to = text;
    size_t room = 3 * input.size;
    bool whole = iconv(converter, &from, &input.size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    *size = (size_t)(to - text);
    return whole;
}

char *text_decode(struct pool *pool, const struct source *source, struct error *error)
{
    struct bytes input = source->contents;
    char *text = pool_resize(pool, NULL, 3 * input.size + 1);
    size_t size;
    const char *marked = marked_encoding(input);
    bool whole = convert(marked ? marked : "UTF-8", input, text, &size) ||
                 (!marked && convert("WINDOWS-1252", input, text, &size));

    struct origin origin = {source->path, 1};
    size_t from = starts_with((struct bytes){(uint8_t *)text, size}, "\xef\xbb\xbf", 3) ? 3 : 0;
    size -= size > from && text[size - 1] == '\x1a'; /* DOS marked the end of a file so */
    size_t to = 0;
    for (; from < size; from++) {
        char c = text[from];
        if (c == '\r' && from + 1 < size && text[from + 1] == '\n')
            continue;
        if ((unsigned char)c < ' ' && c != '\t' && c != '\n' && c != '\r') {
            error_set(error, STATUS_BAD_INPUT, origin,
                      "byte 0x%02x is not text; save the file as plain text or CSV", (unsigned)c);
            return NULL;
        }
        text[to] = (char)(c == '\r' ? '\n' : c);
        origin.line += text[to++] == '\n';
    }
    if (!whole) {
        error_set(error, STATUS_BAD_INPUT, origin, "this is not valid %s; save the file as UTF-8",
                  marked ? marked : "UTF-8, UTF-16 or Windows-1252");
        return NULL;
    }
    text[to] = '\0';
    return pool_resize(pool, text, to + 1);
}
