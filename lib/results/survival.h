/* Lifetimes with censoring, as SQL aggregates: the estimator of Kaplan and Meier.
 *
 * Each row is an age, and whether the life ended there or was only last seen there.
 *   survival_at(age, ended, t)          the share that lives longer than t
 *   survival_percentile(age, ended, p)  the age by which p % have ended
 * Both are NULL for what lies beyond the oldest age seen, unless all have ended by then.
 */
#pragma once

#include <sqlite3.h>

void survival_register(sqlite3 *handle);
