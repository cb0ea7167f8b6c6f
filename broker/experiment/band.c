#include "broker/experiment/band.h"

#include "lib/base/buffer.h"
#include "lib/base/parse.h"
#include "lib/results/rows.h"

#include <math.h>

const struct key band_keys[] = {
    {"within", KEY_TEXT}, {"of", KEY_TEXT},    {"at_least", KEY_TEXT}, {"at_most", KEY_TEXT},
    {"above", KEY_TEXT},  {"below", KEY_TEXT}, {"equals", KEY_TEXT},   {0},
};

struct band_parser {
    struct pool *pool;
    const struct value *written, *figures;
    const char *centre;
    struct band *band;
    struct buffer text;
};

bool band_parse_figure(const char *text, double *number)
{
    char top[64] = "";
    double bottom;
    size_t length = strcspn(text, "/");
    if (!text[length] || length >= sizeof top)
        return parse_number(text, number);
    memcpy(top, text, length);
    if (!parse_number(top, number) || !parse_number(text + length + 1, &bottom) || bottom == 0)
        return false;
    *number /= bottom;
    return true;
}

/* `paper` and `reference` stand for the claim's own figures. */
static const char *look_up(const struct band_parser *parser, const char *word)
{
    bool named = strcmp(word, "paper") == 0 || strcmp(word, "reference") == 0;
    const struct value *figure = named ? value_find(parser->figures, word) : NULL;
    return figure ? figure->text : word;
}

static bool read_figure(const struct band_parser *parser, const char *word, double *number,
                        struct error *error)
{
    return band_parse_figure(look_up(parser, word), number) ||
           refuse_at(error, parser->written->origin,
                     "the band needs a number, and \"%s\" gives none", word);
}

static void describe(struct band_parser *parser, const char *condition)
{
    buffer_printf(&parser->text, "%s%s", parser->text.size ? ", " : "", condition);
}

static bool read_within(struct band_parser *parser, struct error *error)
{
    const struct value *within = value_find(parser->written, "within");
    const struct value *of = value_find(parser->written, "of");
    if (!within)
        return !of || refuse_at(error, of->origin, "`of` goes with `within`");
    const char *word = of ? of->text : parser->centre;
    const char *amount = pool_copy(parser->pool, within->text, strcspn(within->text, " %"));
    const char *unit = within->text + strlen(amount);
    bool percent = strcmp(unit + strspn(unit, " "), "%") == 0;
    double centre;
    double margin;
    if (!parse_number(amount, &margin) || margin < 0 || (*unit && !percent))
        return refuse_at(error, within->origin, "within: expected a margin, such as 0.08 or 12%%");
    if (!read_figure(parser, word, &centre, error))
        return false;
    margin *= percent ? fabs(centre) / 100 : 1;
    parser->band->low = centre - margin;
    parser->band->high = centre + margin;
    describe(parser, pool_printf(parser->pool, "%s ± %s%s", look_up(parser, word), amount,
                                 percent ? " %" : ""));
    return true;
}

static bool read_limits(struct band_parser *parser, struct error *error)
{
    static const struct {
        const char *key, *sign;
        bool lower, open;
    } limits[] = {{"at_least", "≥", true, false},
                  {"above", ">", true, true},
                  {"at_most", "≤", false, false},
                  {"below", "<", false, true}};
    struct band *band = parser->band;
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        const struct value *given = value_find(parser->written, limits[i].key);
        double limit;
        if (!given)
            continue;
        if (!read_figure(parser, given->text, &limit, error))
            return false;
        if (limits[i].lower ? limit >= band->low : limit <= band->high) {
            *(limits[i].lower ? &band->low : &band->high) = limit;
            *(limits[i].lower ? &band->low_open : &band->high_open) = limits[i].open;
        }
        describe(parser,
                 pool_printf(parser->pool, "%s %s", limits[i].sign, look_up(parser, given->text)));
    }
    return true;
}

struct band *band_read(struct pool *pool, const struct value *written, const struct value *figures,
                       const char *centre, struct error *error)
{
    struct band *band = NEW(pool, struct band);
    *band = (struct band){.low = -INFINITY, .high = INFINITY};
    struct band_parser parser = {.pool = pool,
                                 .written = written,
                                 .figures = figures,
                                 .centre = centre,
                                 .band = band,
                                 .text = {.pool = pool}};
    if (!read_within(&parser, error) || !read_limits(&parser, error))
        return NULL;
    if (value_find(written, "equals")) {
        band->equals = look_up(&parser, value_text(written, "equals"));
        describe(&parser, pool_printf(pool, "= %s", band->equals));
    }
    band->text = buffer_text(&parser.text);
    if (written->count == 0 || (band->equals && written->count > 1)) {
        (void)refuse_at(
            error, written->origin,
            "a band is `equals` alone, or any of within, at_least, at_most, above and below");
        return NULL;
    }
    return band;
}

bool band_holds(const struct band *band, const struct value *measured)
{
    if (!cell_is_number(measured))
        return band->equals && value_is(measured, "", band->equals);
    double number = value_number(measured, "");
    double wanted;
    if (band->equals) /* a mean of equal numbers may be off by rounding */
        return band_parse_figure(band->equals, &wanted) &&
               fabs(number - wanted) <= 1e-12 * fabs(wanted);
    return (band->low_open ? number > band->low : number >= band->low) &&
           (band->high_open ? number < band->high : number <= band->high);
}
