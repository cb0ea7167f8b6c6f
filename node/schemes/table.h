/* The built-in schemes. A new one needs a line here, and no other change outside its folder.
 *
 * A PUBLIC one is a `struct motebed_scheme`, written against the installed header alone. An INNER
 * one is a `struct scheme`, and may use all of node/. */
#pragma once

/* clang-format off */
#define EACH_SCHEME(PUBLIC, INNER) \
    PUBLIC(none)                   \
    PUBLIC(local)                  \
    INNER(neighbourhood)           \
    PUBLIC(external)               \
    INNER(greedy)                  \
    INNER(rpl_greedy)              \
    INNER(ght)                     \
    INNER(q_night)                 \
    INNER(gossip)                  \
    INNER(scatter)                 \
    INNER(dynamic_dcs)             \
    INNER(z_dast)                  \
    PUBLIC(round_robin)            \
    PUBLIC(r_dcs)                  \
    PUBLIC(rendezvous)             \
    PUBLIC(chr)                    \
    PUBLIC(double_rulings)         \
    PUBLIC(dim)                    \
    PUBLIC(kddcs)                  \
    PUBLIC(gem)                    \
    PUBLIC(path_dcs)               \
    PUBLIC(growth_codes)

/* The schemes whose analysis at the end of a run needs C. Each defines NAME_analyse, as declared in
 * analyses.c. */
#define EACH_SCHEME_WITH_ANALYSIS(DO) \
    DO(gossip)
/* clang-format on */
