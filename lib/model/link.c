/* The quality of a link at some distance, with log-distance loss and log-normal shadowing. */
#include "lib/base/portable_math.h"
#include "lib/model/link_budget.h"
#include "lib/model/model.h"

static bool evaluate(struct evaluation *evaluation, struct error *error)
{
    (void)error;
    const struct value *given = evaluation->given;
    double power_dbm = value_number(given, "power_dbm");
    double rssi_dbm =
        power_dbm - log_distance_loss_db(log_distance_of(given), value_number(given, "distance"));
    double snr_db = rssi_dbm - value_number(given, "noise_dbm");
    double shadowing_db = value_number(given, "shadowing_db");
    double spread_db = portable_hypot(shadowing_db, value_number(given, "fading_db"));
    evaluation_number(evaluation, "rssi_dbm", rssi_dbm);
    evaluation_number(evaluation, "snr_db", snr_db);
    evaluation_number(evaluation, "bit_error_rate", oqpsk_bit_error_rate(from_db(snr_db)));
    evaluation_number(evaluation, "delivery", mean_delivery(snr_db, spread_db));
    evaluation_number(evaluation, "good_share", good_link_share(snr_db, shadowing_db));
    evaluation_number(evaluation, "range", range_of_power(given, power_dbm));
    return true;
}

static const struct key keys[] = {
    {"distance", KEY_NUMBER, .required = true, .max = 1e10,
     .help = "The length of the link, in metres."},
    {"power_dbm", POWER_DBM, .fallback = "0", .help = "The sender's transmit power."},
    {"exponent", EXPONENT_KEY},
    {"reference_loss_db", REFERENCE_LOSS_KEY},
    {"noise_dbm", NOISE_KEY},
    {"shadowing_db", KEY_NUMBER, .max = 60, .fallback = "4",
     .help = "The standard deviation of the SNR among links of this length."},
    {"fading_db", SPREAD_DB, .fallback = "0",
     .help = "The standard deviation of the SNR among the frames of one link."},
    {0},
};

static const struct model_field fields[] = {
    {"rssi_dbm", "the mean strength of the signal at the receiver"},
    {"snr_db", "the mean ratio of signal to noise"},
    {"bit_error_rate", "O-QPSK's bit error rate at that SNR"},
    {"delivery", "the share of frames that arrive, as a mean over such links"},
    {"good_share", "the share of such links that, without fading, deliver more than 90 %"},
    {"range", "the distance at which half of the frames arrive"},
    {0},
};

const struct model link_model = {
    .name = "link",
    .summary = "The share of frames that arrive over a distance (Zuniga and Krishnamachari).",
    .assumes =
        "Frames have 50 bytes of payload, nothing else is on the air, and there are no walls.",
    .keys = keys,
    .fields = fields,
    .evaluate = evaluate,
};
