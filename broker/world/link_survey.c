#include "broker/world/link_survey.h"

void link_survey(const struct plan *plan,
                 void (*visit)(void *context, const struct surveyed_link *link), void *context)
{
    const struct field *field = &plan->field;
    const struct path_loss *path_loss = field->propagation.coverage.path_loss;
    double unlost = (1 - plan->radio.loss) * (1 - plan->radio.send_loss);

    /* Only a propagation knows the ratios of listed links. */
    struct pool *scratch = pool_create();
    struct propagation *listed =
        field->propagation.change_count > 0
            ? propagation_create(scratch, field->topology, &field->propagation)
            : NULL;
    for (uint32_t from = 0; from < field->deployed; from++) {
        const struct link_list *list = &field->topology->from[from];
        const struct link_list *at_start = listed ? propagation_links(listed, from, 0) : NULL;
        for (size_t i = 0; i < list->count; i++) {
            const struct radio_link *link = &list->links[i];
            if (link->to >= field->deployed ||
                !(link->in_range || (path_loss && link->ratio >= LEAST_DELIVERY)))
                continue;
            const struct radio_link *now = at_start ? links_find(at_start, link->to) : link;
            visit(context,
                  &(struct surveyed_link){
                      .sender = &field->sites[from],
                      .receiver = &field->sites[link->to],
                      .in_range = link->in_range,
                      .delivery = now ? round(1e6 * unlost * now->ratio) / 1e6 : 0,
                      .snr_db =
                          path_loss ? round(1e3 * path_loss_snr_db(path_loss, link)) / 1e3 : NAN});
        }
    }
    pool_destroy(scratch);
}
