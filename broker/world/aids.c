#include "broker/world/aids.h"

void aids_hand_over(struct pool *pool, struct briefing *briefing, const char *name,
                    struct value *help)
{
    struct value *given = (struct value *)briefing->given;
    if (!given)
        briefing->given = given = value_new(pool, VALUE_MAP);
    value_set(pool, given, name, help);
}

static void give_traffic_peers(struct pool *pool, struct plan *plan)
{
    const struct field *field = &plan->field;
    for (uint32_t i = 0; field->count > 1 && i < field->count; i++) {
        bool next = i == 0 || (i + 1 < field->count && topology_reaches(field->topology, i, i + 1));
        aids_hand_over(pool, &plan->briefings[i], "traffic_peer",
                       value_new_whole(pool, field->sites[next ? i + 1 : i - 1].address));
    }
}

void aids_give(struct pool *pool, struct plan *plan)
{
    if (value_find(plan->scenario.settings, "traffic"))
        give_traffic_peers(pool, plan);
}

node_id aids_whose_turn(struct rota *rota, const struct ledger *ledger)
{
    const struct field *field = &ledger->plan->field;
    size_t quota = ledger->capacity / ledger->smallest_cost;
    for (size_t tried = 0; tried < field->count; tried++) {
        if (rota->taken < quota && ledger->alive[rota->keeper] &&
            field->sites[rota->keeper].role == ROLE_SENSOR)
            break;
        *rota = (struct rota){(uint32_t)((rota->keeper + 1) % field->count), 0};
    }
    rota->taken++;
    return field->sites[rota->keeper].address;
}
