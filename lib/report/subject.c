#include "lib/report/subject.h"

#include "lib/base/assets.h"
#include "lib/results/analysis.h"
#include "lib/results/means.h"

bool subject_open(struct subject *subject, struct error *error)
{
    struct database *database = subject->database;
    database_query(database, "BEGIN", NULL);
    if (DATABASE_RUN(database, "SELECT status = 'running' FROM runs WHERE id = ?",
                     SQL_WHOLE(subject->run_id))) {
        analysis_run(database, subject->run_id);
        database_query(database, asset_text("lib/report/unfinished.sql"),
                       run_parameters(database->pool, subject->run_id));
    }
    database_query(database, asset_text("lib/report/subject.sql"), NULL);
    if (subject->run_id == EVERY_RUN)
        subject->means = means_read(database, error);
    return database_ok(database, error);
}
