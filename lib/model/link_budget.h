/* Signal strength, and what it means for a frame of IEEE 802.15.4 at 2.4 GHz. The constants are
 * those of ns-3's lr-wpan module. lib/wire/frame.h defines a link's delivery. */
#pragma once

#include "lib/base/value.h"
#include "lib/settings/key.h"
#include "lib/wire/frame.h"

#define LOCK_SINR_DB (-5.0) /* a receiver detects a frame that is stronger than this */

double from_db(double db);
double to_db(double ratio);

/* `sinr` is the ratio of the signal to noise and interference, and is not in dB. */
double oqpsk_bit_error_rate(double sinr);

/* The mean delivery where the SNR is normally distributed. */
double mean_delivery(double snr_db, double sigma_db);

/* The share of such links whose delivery is above nine tenths. */
double good_link_share(double snr_db, double sigma_db);

/* A table of mean_delivery for one sigma, in which a look-up is quick. */
enum { CURVE_STEPS = 320 };

struct delivery_curve {
    double lowest_db, step_db;
    double deliveries[CURVE_STEPS + 1];
};

void delivery_curve_init(struct delivery_curve *curve, double sigma_db);
double delivery_curve_at(const struct delivery_curve *curve, double snr_db);

/* The log-distance model. Nearer than 1 m, the loss is that at 1 m. */
struct log_distance {
    double reference_loss_db, exponent;
};

double log_distance_loss_db(struct log_distance law, double metres);
double log_distance_metres(struct log_distance law, double loss_db);

/* These take a section that has the keys below. The *range* is the distance at which half of the
 * frames arrive. */
struct log_distance log_distance_of(const struct value *settings);
double range_of_power(const struct value *settings, double power_dbm);
double power_for_range(const struct value *settings, double metres);

/* What a scenario's `radio` and the model `link` share: kinds of value, and the parts of keys that
 * follow their names. */
enum { LOWEST_POWER_DBM = -100, HIGHEST_POWER_DBM = 60 };
#define POWER_DBM .type = KEY_NUMBER, .min = LOWEST_POWER_DBM, .max = HIGHEST_POWER_DBM
#define SPREAD_DB .type = KEY_NUMBER, .max = 30
#define EXPONENT_KEY                                                                               \
    .type = KEY_NUMBER, .fallback = "3", .min = 1, .max = 10,                                      \
    .help = "The path-loss exponent: ten times the distance costs 10 × this many dB."
#define REFERENCE_LOSS_KEY                                                                         \
    .type = KEY_NUMBER, .fallback = "46.6777", .min = -200, .max = 200,                            \
    .help = "The loss at a distance of 1 m."
#define NOISE_KEY                                                                                  \
    .type = KEY_NUMBER, .fallback = "-106.99", .min = LOWEST_NOISE_DBM, .max = HIGHEST_NOISE_DBM,  \
    .help = "The noise floor of a receiver."
