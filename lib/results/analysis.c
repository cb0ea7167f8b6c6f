#include "lib/results/analysis.h"

#include "lib/base/assets.h"

void analysis_run(struct database *database, int64_t run_id)
{
    const struct value *parameters = run_parameters(database->pool, run_id);
    for (const struct asset *script = NULL; (script = asset_next(script, "lib/results/analysis/"));)
        database_query(database, script->text, parameters);
}

void analysis_save(struct database *database, int64_t run_id)
{
    analysis_run(database, run_id);
    database_query(database,
                   "REPLACE INTO metrics SELECT :run, name, value FROM found_metrics;"
                   "REPLACE INTO series SELECT :run, name, at_us, value FROM found_series;"
                   "UPDATE faults SET items_lost ="
                   "  coalesce((SELECT items FROM found_losses WHERE fault_id = id), 0)"
                   "WHERE run_id = :run",
                   run_parameters(database->pool, run_id));
}
