/* The public functions for linear codewords. To a scheme, a codeword is an item in its stored form
 * (node/memory/codewords.h). Each function expands it anew. */
#include "node/memory/codewords.h"

#include "node/schemes/plugin/public_node.h"

struct expanded {
    struct network_code code;
    time_us generation;
    uint8_t word[CODEWORD_LIMIT];
};

static bool has_codewords(const struct motebed_node *self, const char *function)
{
    return self->scheme->traits & MOTEBED_CODEWORDS ||
           note_mistake(self, function, "add MOTEBED_CODEWORDS to the scheme's `traits`");
}

/* One that a fault has made unreadable counts as empty. */
static bool expand(const struct node *node, const struct item *codeword, struct expanded *expanded)
{
    expanded->code = network_code_of(node->briefing, codeword->app);
    expanded->generation = codeword->created_at;
    if (expanded->code.producers.count == 0)
        return false;
    network_code_expand(&expanded->code, codeword->data, expanded->word);
    return true;
}

static bool take_codeword(const struct motebed_node *self, const char *function,
                          const struct motebed_item *given, struct expanded *expanded)
{
    struct item item = {0};
    if (!has_codewords(self, function) || !item_from_public(self, function, given, &item))
        return false;
    if (item.fragment == CODEWORD)
        return expand(self->node, &item, expanded);
    return note_mistake(self, function, "item %lld is no codeword; make one with motebed_encode",
                        (long long)item.id);
}

static struct motebed_item hand_out(struct motebed_node *self, const struct expanded *expanded)
{
    struct hook_stack *hooks = self->hooks;
    struct buffer data = {.pool = self->node->pool};
    codeword_write(&expanded->code.linear, expanded->word, &data);
    APPEND(self->node->pool, hooks->scratch, hooks->scratch_count, data.data);
    return item_to_public(self, &(struct item){.app = expanded->code.app,
                                               .fragment = CODEWORD,
                                               .created_at = expanded->generation,
                                               .data = buffer_bytes(&data)});
}

static bool may_encode(const struct motebed_node *self, const struct network_code *code,
                       const struct item *reading, time_us generation)
{
    const char *function = "motebed_encode";
    if (reading->fragment != WHOLE_COPY ||
        roster_find(code->producers, item_source(reading->id)) == code->producers.count ||
        SYMBOL_HEADER + reading->data.size != code->linear.payload_bytes)
        return note_mistake(self, function, "give a whole reading, as it was sensed");
    return (generation >= 0 && generation <= node_now(self->node)) ||
           note_mistake(self, function, "name the generation by a time from 0 to now, not by %lld",
                        (long long)generation);
}

struct motebed_item motebed_encode(struct motebed_node *node, const struct motebed_item *reading,
                                   int64_t generation_us)
{
    struct item item = {0};
    if (!has_codewords(node, __func__) || !may_act(node, __func__) ||
        !item_from_public(node, __func__, reading, &item))
        return (struct motebed_item){0};
    struct expanded expanded = {network_code_of(node->node->briefing, item.app), generation_us};
    if (!may_encode(node, &expanded.code, &item, generation_us))
        return (struct motebed_item){0};
    network_code_wrap(&expanded.code, &item, expanded.word);
    record_symbol(node->node->platform, item.id, item.app, generation_us,
                  roster_find(expanded.code.producers, item_source(item.id)));
    return hand_out(node, &expanded);
}

struct motebed_item motebed_mix(struct motebed_node *node, const struct motebed_item *a,
                                const struct motebed_item *b, unsigned factor)
{
    struct expanded term;
    struct expanded sum;
    if (!take_codeword(node, __func__, b, &term) || (a && !take_codeword(node, __func__, a, &sum)))
        return (struct motebed_item){0};
    if (!a)
        sum = (struct expanded){term.code, term.generation};
    if (sum.code.app != term.code.app || sum.generation != term.generation) {
        note_mistake(node, __func__,
                     "mix only codewords of one application and generation; compare their `app` "
                     "and `created_us` first");
    } else if (factor >> term.code.linear.bits) {
        note_mistake(node, __func__, "the factor %u has more than %d bits", factor,
                     term.code.linear.bits);
    } else {
        codeword_add_scaled(&sum.code.linear, sum.word, term.word, (uint16_t)factor);
        return hand_out(node, &sum);
    }
    return (struct motebed_item){0};
}

item_id store_codeword(struct motebed_node *self, const struct item *codeword, item_id old)
{
    struct expanded expanded;
    if (!expand(self->node, codeword, &expanded))
        return 0;
    const struct copy *replaced = memory_find(self->node->memory, old);
    return network_code_store(self->node, &expanded.code, expanded.generation, expanded.word, old,
                              replaced && replaced->item.fragment == CODEWORD ? "mixed" : "coded");
}

int64_t motebed_replace(struct motebed_node *node, int64_t old, const struct motebed_item *codeword)
{
    struct expanded expanded;
    struct item item = {0};
    return may_act(node, __func__) && take_codeword(node, __func__, codeword, &expanded) &&
                   item_from_public(node, __func__, codeword, &item)
               ? store_codeword(node, &item, old)
               : 0;
}

size_t motebed_degree(const struct motebed_node *node, const struct motebed_item *codeword)
{
    struct expanded expanded;
    return take_codeword(node, __func__, codeword, &expanded)
               ? codeword_degree(&expanded.code.linear, expanded.word)
               : 0;
}

unsigned motebed_coefficient(const struct motebed_node *node, const struct motebed_item *codeword,
                             uint16_t source)
{
    struct expanded expanded;
    if (!take_codeword(node, __func__, codeword, &expanded))
        return 0;
    size_t place = roster_find(expanded.code.producers, source);
    return place < expanded.code.producers.count
               ? codeword_coefficient(&expanded.code.linear, expanded.word, place)
               : 0;
}

size_t motebed_sources(const struct motebed_node *node, int app)
{
    return has_codewords(node, __func__) && is_app(node->node, app)
               ? network_code_of(node->node->briefing, (size_t)app).producers.count
               : 0;
}
