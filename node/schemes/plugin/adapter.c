#include "node/schemes/plugin/adapter.h"

#include "node/memory/reading_values.h"
#include "node/net/unicast.h"

struct adapter {
    struct scheme scheme;
    const struct motebed_scheme *plugin;
};

struct motebed_item item_to_plugin(const struct item *item)
{
    return (struct motebed_item){.id = item->id,
                                 .created_us = item->created_at,
                                 .key = item->key,
                                 .source = item_source(item->id),
                                 .reading_size = item->reading_size,
                                 .app = item->app,
                                 .fragment = item->fragment,
                                 .data = item->data.data,
                                 .size = item->data.size};
}

struct item item_from_plugin(const struct motebed_item *item)
{
    return (struct item){
        .id = item->id,
        .app = (uint8_t)item->app,
        .fragment = item->fragment,
        .reading_size = item->reading_size,
        .key = item->key,
        .created_at = item->created_us,
        .data = {item->data, item->size},
    };
}

void write_message(struct packet *packet, node_id origin, const struct motebed_message *message)
{
    REQUIRE(message->size <= MOTEBED_DATA_LIMIT);
    packet_start(packet);
    put_u8(packet, message->type);
    put_u16(packet, origin);
    put_u8(packet, message->item != NULL);
    if (message->item) {
        struct item item = item_from_plugin(message->item);
        put_item(packet, &item);
    }
    put_bytes(packet, (struct bytes){message->data, message->size});
}

/* If the message has an item, it is written to `item`, and the message points to that. */
static bool read_message(struct bytes bytes, struct motebed_message *message,
                         struct motebed_item *item)
{
    struct reader reader = {.rest = bytes};
    *message = (struct motebed_message){.type = get_u8(&reader)};
    message->origin = get_u16(&reader);
    if (get_u8(&reader)) {
        struct item converted = get_item(&reader);
        *item = item_to_plugin(&converted);
        message->item = item;
    }
    message->data = reader.rest.data;
    message->size = reader.rest.size;
    return !reader.failed;
}

static item_id reading_in(struct bytes bytes)
{
    struct motebed_message message;
    struct motebed_item item;
    return read_message(bytes, &message, &item) && message.item ? item.id : 0;
}

/* A plugin does not say when it gives a reading up. So the reading counts as not kept from when the
 * plugin gets it, until the plugin stores it or sends it on. */
static void hand_over_custody(const struct motebed_node *self, item_id item)
{
    record_carrying(self->node->platform, item);
    record_dropped(self->node->platform, item, DROP_BY_SCHEME);
}

static void deliver_to_plugin(struct motebed_node *self, struct bytes bytes, unsigned hops)
{
    struct motebed_message message;
    struct motebed_item item;
    hand_over_custody(self, reading_in(bytes));
    if (self->scheme->received && read_message(bytes, &message, &item)) {
        message.hops = hops;
        self->scheme->received(self, &message);
    }
}

static void on_delivery(void *self, const struct delivery *delivery)
{
    deliver_to_plugin(self, delivery->body, 1);
}

static void on_arrival(void *self, const struct arrival *arrival)
{
    deliver_to_plugin(self, arrival->body, arrival->hops);
}

static void on_flood(void *self, node_id from, struct bytes body)
{
    (void)from;
    deliver_to_plugin(self, body, 0);
}

static void on_failure(void *context, const struct receipt *receipt)
{
    struct motebed_node *self = context;
    struct motebed_message message;
    struct motebed_item item;
    record_dropped(self->node->platform, reading_in(receipt->body),
                   drop_reason_of(receipt->outcome));
    if (self->scheme->failed && read_message(receipt->body, &message, &item))
        self->scheme->failed(self, receipt->to, &message);
}

static void on_timer(void *context)
{
    struct plugin_timer *timer = context;
    if (timer->owner->scheme->timer)
        timer->owner->scheme->timer(timer->owner, (int)(timer - timer->owner->timers));
}

static void open_ports(struct motebed_node *self, uint8_t with_item)
{
    struct node *node = self->node;
    enum purpose purpose = with_item ? PURPOSE_STORE : PURPOSE_UPKEEP;
    struct ports {
        struct port unicast, broadcast;
        struct routed_port routed;
        struct flood_port flood;
    };
    struct ports *ports = NEW(node->pool, struct ports);
    *ports = (struct ports){
        .unicast = {.number = (uint8_t)(PORT_UNICAST + with_item),
                    .purpose = purpose,
                    .received = on_delivery,
                    .failed = on_failure},
        .broadcast = {.number = (uint8_t)(PORT_BROADCAST + with_item),
                      .purpose = purpose,
                      .received = on_delivery},
        .routed = {.number = (uint8_t)(PORT_ROUTED + with_item),
                   .purpose = purpose,
                   .arrived = on_arrival,
                   .reading_in = reading_in},
        .flood = {.number = (uint8_t)(PORT_FLOOD + with_item),
                  .purpose = purpose,
                  .reached = on_flood},
    };
    unicast_open(unicast_of(node), &ports->unicast, self);
    link_open(node->link, &ports->broadcast, self);
    self->floods[with_item] = flood_open(node, &ports->flood, self);
    if (self->scheme->routes)
        self->routers[with_item] = router_open(node, &ports->routed, self);
}

static void *start(struct node *node)
{
    struct motebed_node *self = NEW(node->pool, struct motebed_node);
    self->node = node;
    self->filters_in_use = filters_in_use(node);
    self->scheme = ((const struct adapter *)node->scheme)->plugin;
    self->state = pool_array(node->pool, 1, self->scheme->state_size);
    self->random = platform_random(node->platform, "plugin");
    for (size_t i = 0; i < MOTEBED_TIMERS; i++)
        self->timers[i] =
            (struct plugin_timer){{.fire = on_timer, .context = &self->timers[i]}, self};
    open_ports(self, false);
    open_ports(self, true);
    if (self->scheme->start)
        self->scheme->start(self);
    return self;
}

static void store(void *state, const struct item *item)
{
    struct motebed_node *self = state;
    struct motebed_item converted = item_to_plugin(item);
    hand_over_custody(self, item->id);
    self->scheme->sensed(self, &converted);
}

/* Refuses `coding.rebuild: holder`. A plugin's queries are flooded, and holders would then send
 * their fragments to the producer, which need not be their neighbour. */
static bool check(struct pool *pool, struct value *scenario, struct area field, struct error *error)
{
    (void)pool;
    (void)field;
    if (value_is(scenario, "storage.coding.rebuild", "holder"))
        return refuse_at(error, value_find(scenario, "storage.coding.rebuild")->origin,
                         "storage.coding.rebuild: with a plugin, only the requester can rebuild");
    const struct value *entries = value_find(scenario, "collect");
    for (size_t i = 0; i < value_count(entries); i++) {
        const struct value *entry = value_at(entries, i);
        if (value_is(entry, "kind", "query") && value_find(entry, "region"))
            return refuse_at(
                error, value_find(entry, "region")->origin,
                "collect[%zu].region: a plugin's items do not say where they were sensed", i);
    }
    return true;
}

static const struct key *adapt_settings(struct pool *pool, const struct motebed_setting *setting,
                                        struct origin origin, struct error *error)
{
    static const enum key_type types[] = {KEY_WHOLE, KEY_NUMBER, KEY_TIME, KEY_FLAG, KEY_TEXT};
    struct key *keys = NULL;
    size_t count = 0;
    for (; setting && setting->name; setting++) {
        const char *name = setting->name;
        if ((size_t)setting->type >= COUNT_OF(types) || !*name || strchr(name, '.') ||
            strcmp(name, "scheme") == 0 || strcmp(name, "plugin") == 0 ||
            strcmp(name, "coding") == 0) {
            (void)refuse_at(
                error, origin,
                "the plugin's setting \"%s\" has an unknown type, or a name that it cannot have",
                name);
            return NULL;
        }
        APPEND(pool, keys, count,
               (struct key){name, types[setting->type], .fallback = setting->fallback,
                            .required = !setting->fallback, .min = setting->min,
                            .max = setting->max});
    }
    APPEND(pool, keys, count, (struct key){0});
    return keys;
}

const struct scheme *adapter_create(struct pool *pool, const struct motebed_scheme *plugin,
                                    struct origin origin, struct error *error)
{
    const struct key *keys = NULL;
    if (plugin->version != MOTEBED_SCHEME_VERSION)
        (void)refuse_at(
            error, origin,
            "the plugin was built for version %d of the interface, and this motebed has "
            "version %d; build it again",
            plugin->version, MOTEBED_SCHEME_VERSION);
    else if (!plugin->name || !plugin->sensed)
        (void)refuse_at(error, origin, "the plugin's motebed_scheme needs a `name` and a `sensed`");
    else
        keys = adapt_settings(pool, plugin->settings, origin, error);
    if (!keys)
        return NULL;

    struct adapter *adapter = NEW(pool, struct adapter);
    *adapter = (struct adapter){
        {.about = {plugin->name, "A scheme that is loaded from a plugin.", keys},
         .traits = plugin->takes_coding ? TRAIT_FRAGMENTS : 0,
         .check = check,
         .start = start,
         .store = store},
        plugin,
    };
    return &adapter->scheme;
}
