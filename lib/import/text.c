#include "lib/import/text.h"

#include "lib/base/ending.h"
#include "lib/import/gzip.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

static bool starts_with(struct bytes bytes, const char *prefix, size_t size)
{
    return bytes.size >= size && memcmp(bytes.data, prefix, size) == 0;
}

/* The encoding shown by a byte-order mark or by zeros among the first bytes, or NULL. */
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
    if ((intptr_t)converter == -1 && errno == ENOMEM)
        out_of_memory();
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

/* Whether some character is well-formed UTF-8 beyond ASCII, which a code page rarely gives. */
static bool has_utf8(struct bytes bytes)
{
    for (size_t i = 0; i + 1 < bytes.size; i++) {
        const uint8_t *at = bytes.data + i;
        bool continues = (at[1] & 0xc0) == 0x80;
        if (continues && ((*at >= 0xc2 && *at <= 0xdf) ||
                          (*at >> 4 == 0xe && i + 2 < bytes.size && (at[2] & 0xc0) == 0x80)))
            return true;
    }
    return false;
}

static char *decode(struct pool *pool, const struct source *source, bool *guessed,
                    struct error *error)
{
    struct bytes input;
    if (!gzip_unpack(pool, source, &input, error))
        return NULL;
    char *text = pool_resize(pool, NULL, 3 * input.size + 1);
    size_t size;
    const char *marked = marked_encoding(input);
    bool whole = convert(marked ? marked : "UTF-8", input, text, &size);
    if (!whole && !marked && has_utf8(input))
        marked = "UTF-8, as other parts of the file are";
    *guessed = !whole && !marked;
    if (*guessed)
        whole = convert("WINDOWS-1252", input, text, &size);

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

/* Empties the lines of backticks around text that was copied from Markdown. */
static void remove_fence(char *text)
{
    char *end = text + strlen(text);
    while (end > text && end[-1] == '\n')
        end--;
    size_t opening = strcspn(text, "\n");
    if (strncmp(text, "```", 3) != 0 || (size_t)(end - text) < opening + 4 ||
        strncmp(end - 4, "\n```", 4) != 0)
        return;
    end[-3] = '\0';
    memmove(text, text + opening, strlen(text + opening) + 1);
}

char *text_decode(struct pool *pool, const struct source *source, struct error *error)
{
    bool guessed;
    char *text = decode(pool, source, &guessed, error);
    if (text)
        remove_fence(text);
    return text;
}

const char *text_encoding_warning(struct pool *pool, const struct source *source)
{
    struct pool *scratch = pool_create();
    struct error ignored;
    bool guessed = false;
    const char *start = decode(scratch, source, &guessed, &ignored);
    const char *warning = NULL;
    if (start && guessed) {
        int line = 1;
        for (const char *c = start; *c && (unsigned char)*c < 0x80; c++) {
            line += *c == '\n';
            if (strchr("\n\t ,;", *c))
                start = c + 1;
        }
        warning = pool_printf(pool,
                              "%s:%d: this is not UTF-8; as Windows-1252 it reads \"%.*s\". If "
                              "that is wrong, save the file as UTF-8",
                              source->path, line, (int)strcspn(start, "\n\t ,;"), start);
    }
    pool_destroy(scratch);
    return warning;
}

const char *text_skip_comments(const char *text, int *line)
{
    for (;; text++, (*line)++) {
        text += strspn(text, " \t");
        if (*text == '#' || strncmp(text, "//", 2) == 0)
            text += strcspn(text, "\n");
        if (*text != '\n')
            return text;
    }
}
