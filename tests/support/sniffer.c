#include "tests/support/sniffer.h"

#include <stdlib.h>

char *sniff(const char *database)
{
    return sql(database, "SELECT at_us, sender, coalesce(receiver, 0), hex(psdu) FROM frames");
}

bool next_frame(char **rows, struct sniffed *frame)
{
    if (!**rows)
        return false;
    frame->start = strtol(*rows, rows, 10);
    frame->sender = strtol(*rows + 1, rows, 10);
    frame->receiver = strtol(*rows + 1, rows, 10);
    for (frame->size = 0, ++*rows; **rows > '\n'; *rows += 2)
        frame->psdu[frame->size++] = strtol((char[]){(*rows)[0], (*rows)[1], 0}, NULL, 16);
    frame->end = frame->start + 32 * (6 + (long)frame->size);
    return true;
}
