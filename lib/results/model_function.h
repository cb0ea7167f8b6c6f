/* The closed forms in SQL, so that a query can set a model beside its rows:
 *
 *   model('rrns', 'probability', 'n', 5, 'm', 15, 'holders', count(*))
 *
 * It takes a model, one of its results, and pairs of a parameter and a number. A NULL among the
 * numbers gives NULL.
 */
#pragma once

#include <sqlite3.h>

void model_function_register(sqlite3 *handle);
