/* A collector's list of the replies that have reached it. It goes out with a repeated query, so
 * that each holder sends only the replies that are missing, and a holder that is not listed sends
 * all.
 *
 * The list travels in *pages* that fit a frame, each for a range of holders. Holders whose replies
 * are all in take two bytes for up to nine of them.
 */
#pragma once

#include "lib/base/pool.h"
#include "lib/wire/packet.h"

/* Initialise it as `{.pool = pool}`. */
struct checklist {
    struct pool *pool;
    struct holder_entry *holders; /* by id */
    size_t count;
    size_t unfinished; /* holders with replies that are missing */
};

/* Ticks off reply `number`, from 0, of the `total` that a holder has for the query. Returns whether
 * it is new. */
bool checklist_tick(struct checklist *list, node_id holder, uint32_t number, uint32_t total);
void checklist_release(struct checklist *list);

/* Writes the page that begins with this holder's id. Returns where the next page begins, or 0 after
 * the last. */
unsigned checklist_write_page(const struct checklist *list, unsigned first, struct packet *page);

/* What one page says about one holder. */
struct standing {
    bool covered;      /* the page's range includes it; no page at all covers everyone */
    bool finished;     /* all its replies have arrived */
    struct bytes runs; /* otherwise those that have; see standing_has */
};

struct standing checklist_standing(struct bytes page, node_id holder);
bool standing_has(const struct standing *standing, uint32_t number);
