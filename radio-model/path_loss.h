/* The strength of a signal at another station: its power, less the loss over the distance, less the
 * walls between, less the pair's shadowing. sinr_medium.c decides what is received. */
#pragma once

#include "lib/base/geometry.h"
#include "lib/model/link_budget.h"
#include "radio-model/links.h"

/* One station's radio. */
struct signal_levels {
    uint64_t name; /* picks its shadowing, which thus does not depend on the other stations */
    double power_dbm, noise_dbm;
    double cca_dbm;    /* signals that add up to this make the channel busy */
    double cutoff_dbm; /* a weaker signal is left out */
    double reach;      /* in metres; path_loss_prepare sets it */
};

/* A segment on the ground, which takes in every height. */
struct wall {
    struct point from, to;
    double loss_db;
};

/* A measured link. */
struct gain {
    uint32_t from, to;
    double db;
};

struct path_loss {
    struct log_distance law;
    double shadowing_db, fading_db; /* standard deviations, among pairs and among frames */
    uint64_t seed;
    struct signal_levels *stations;
    const struct wall *walls;
    size_t wall_count;
    const struct gain *gains; /* unless it is NULL, positions and walls are ignored */
    size_t gain_count;
    struct delivery_curve curve; /* path_loss_prepare sets it */
};

/* Completes a model of this many stations. */
void path_loss_prepare(struct path_loss *model, size_t count);

/* These return false if the signal is below the receiver's cutoff. */
bool path_loss_link(const struct path_loss *model, uint32_t from, uint32_t to, struct point sender,
                    struct point receiver, struct radio_link *link);
bool path_loss_link_of_gain(const struct path_loss *model, struct gain gain,
                            struct radio_link *link);

double path_loss_snr_db(const struct path_loss *model, const struct radio_link *link);

/* Powers are summed as whole attowatts (10⁻¹⁸ W), so that a signal that ends leaves no rounding
 * error behind. A receiver saturates at -10 dBm, and so the sum over all stations fits 63 bits. */
#define ATTOWATT_DBM (-150)
#define SATURATION_ATTOWATTS 1e14

static inline double to_attowatts(double dbm)
{
    return fmin(from_db(dbm - ATTOWATT_DBM), SATURATION_ATTOWATTS);
}

static inline double to_dbm(double attowatts)
{
    return to_db(attowatts) + ATTOWATT_DBM;
}
