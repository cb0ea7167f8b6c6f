#include "lib/model/link_budget.h"

#include "lib/base/portable_math.h"

#include <math.h>

enum { FRAME_BITS = 67 * 8 }; /* with its headers and preamble */

/* Delivery rises from 0 to 1 within this many dB on either side of 0. */
#define SLOPE_DB 8.0
enum { SLOPE_STEPS = 160 };

double from_db(double db)
{
    return portable_exp(db * (M_LN10 / 10));
}

double to_db(double ratio)
{
    return 10 * portable_log10(ratio);
}

/* IEEE 802.15.4-2006, annex E.4.1.8. */
double oqpsk_bit_error_rate(double sinr)
{
    double sum = 0;
    double coefficient = -16; /* (-1)^k × (16 choose k) */
    for (int k = 2; k <= 16; k++) {
        coefficient *= (k - 17.0) / k;
        sum += coefficient * portable_exp(20 * sinr * (1.0 / k - 1));
    }
    return sum / 30;
}

static double steady_delivery(double snr_db)
{
    return portable_exp(FRAME_BITS * portable_log1p(-oqpsk_bit_error_rate(from_db(snr_db))));
}

/* The standard normal distribution function, from a series whose terms all have one sign. */
static double normal_below(double x)
{
    if (fabs(x) > 8)
        return x > 0;
    double sum = 0;
    double term = x;
    for (int n = 3; sum + term != sum; n += 2) {
        sum += term;
        term *= x * x / n;
    }
    return fmin(fmax(0.5 + sum * portable_exp(-x * x / 2) / sqrt(2 * M_PI), 0), 1);
}

/* The steady delivery at evenly spaced SNRs. */
struct slope {
    double deliveries[SLOPE_STEPS + 1];
};

static double slope_snr_db(double step)
{
    return SLOPE_DB * (2 * step / SLOPE_STEPS - 1);
}

static struct slope sample_slope(void)
{
    struct slope slope;
    for (int i = 0; i <= SLOPE_STEPS; i++)
        slope.deliveries[i] = steady_delivery(slope_snr_db(i));
    return slope;
}

/* Each step up the slope counts with the chance that the SNR is beyond it. */
static double spread_delivery(const struct slope *slope, double snr_db, double sigma_db)
{
    double sum = 0;
    for (int i = 0; i < SLOPE_STEPS; i++)
        sum += (slope->deliveries[i + 1] - slope->deliveries[i]) *
               normal_below((snr_db - slope_snr_db(i + 0.5)) / sigma_db);
    return sum;
}

double mean_delivery(double snr_db, double sigma_db)
{
    if (sigma_db == 0)
        return steady_delivery(snr_db);
    struct slope slope = sample_slope();
    return spread_delivery(&slope, snr_db, sigma_db);
}

double good_link_share(double snr_db, double sigma_db)
{
    double margin = snr_db - GOOD_DELIVERY_SNR_DB;
    return sigma_db == 0 ? margin > 0 : normal_below(margin / sigma_db);
}

void delivery_curve_init(struct delivery_curve *curve, double sigma_db)
{
    curve->lowest_db = -SLOPE_DB - 5 * sigma_db;
    curve->step_db = -2 * curve->lowest_db / CURVE_STEPS;
    struct slope slope = sample_slope();
    for (int i = 0; i <= CURVE_STEPS; i++) {
        double snr_db = curve->lowest_db + i * curve->step_db;
        curve->deliveries[i] =
            sigma_db == 0 ? steady_delivery(snr_db) : spread_delivery(&slope, snr_db, sigma_db);
    }
}

double delivery_curve_at(const struct delivery_curve *curve, double snr_db)
{
    double place = (snr_db - curve->lowest_db) / curve->step_db;
    if (place <= 0 || place >= CURVE_STEPS)
        return place > 0;
    const double *below = &curve->deliveries[(int)place];
    return below[0] + (place - floor(place)) * (below[1] - below[0]);
}

double log_distance_loss_db(struct log_distance law, double metres)
{
    return law.reference_loss_db + law.exponent * to_db(fmax(metres, 1));
}

double log_distance_metres(struct log_distance law, double loss_db)
{
    return from_db((loss_db - law.reference_loss_db) / law.exponent);
}

struct log_distance log_distance_of(const struct value *settings)
{
    return (struct log_distance){value_number(settings, "reference_loss_db"),
                                 value_number(settings, "exponent")};
}

double range_of_power(const struct value *settings, double power_dbm)
{
    double loss_db = power_dbm - value_number(settings, "noise_dbm") - HALF_DELIVERY_SNR_DB;
    return log_distance_metres(log_distance_of(settings), loss_db);
}

double power_for_range(const struct value *settings, double metres)
{
    return value_number(settings, "noise_dbm") + HALF_DELIVERY_SNR_DB +
           log_distance_loss_db(log_distance_of(settings), metres);
}
