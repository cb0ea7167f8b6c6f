/* What the installed header offers. The plugins are in Python, which passes each call on to it. */
#include "tests/support/audit.h"
#include "tests/support/plugins.h"

#include <math.h>

#define LINE                                                                                       \
    "field: {cols: 5, rows: 1}, radio: {model: ideal}, apps: {nodes: 1, start: 9, count: 1}"

static const char *run(const char *settings)
{
    return run_in_both_engines(text("{storage: {plugin: mine.py}, %s}", settings));
}

/* As node:subject:value, in the order of time. */
static const char *observed(const char *database, const char *name)
{
    return sql(database,
               "SELECT group_concat(printf('%%d:%%d:%%g', node, subject, value), ' ') FROM "
               "(SELECT * FROM observations WHERE name = '%s' ORDER BY at_us, node)",
               name);
}

TEST(each_hop_sees_a_routed_message_and_may_rewrite_or_end_it)
{
    write_python_plugin("",
                        " routes = True\n"
                        " def sensed(self, node, item):\n"
                        "  node.route(Place(45, 5), Message(0, data=0, purpose=motebed.STORING))\n"
                        "  node.route(Place(45, 5, 5), Message(1, item))\n"
                        " def passing(self, node, m):\n"
                        "  if m.type == 1: return m.hops < 2\n"
                        "  node.observe('hop', m.previous, m.hops)\n"
                        "  node.rewrite(m._replace(data=m.data + node.place().id))\n"
                        "  return True\n"
                        " def received(self, node, m): node.observe('sum', m.origin, m.data)");
    const char *database = run(LINE);
    expect_text(observed(database, "hop"), "1:65534:0 2:1:1 3:2:2 4:3:3");
    expect_text(observed(database, "sum"), "5:1:10");
    expect_text(sql(database, "SELECT node, reason FROM drops"), "3|not kept by the scheme");
    expect_equal(metric(database, "sends.store"), 6);
}

TEST(a_send_is_reported_overheard_and_rated)
{
    write_python_plugin(
        "", " def sensed(self, node, item):\n"
            "  for to in (3, 9): node.send(to, Message(to))\n"
            " def received(self, node, m): node.observe('got', m.previous, m.rssi_dbm < 0)\n"
            " def overheard(self, node, m):\n"
            "  if m.type == 3: node.observe('heard', m.previous, m.target.id)\n"
            " def sent(self, node, to, m): node.observe('sent', to, node.link(to).quality)\n"
            " def failed(self, node, to, m): node.observe('failed', to, node.link(to).quality)");
    const char *database =
        run("field: {cols: 3, rows: 1, spacing: 3}, radio: {model: path-loss, range: 30},"
            " apps: {nodes: 2, start: 20, period: 1, count: 1}");
    expect_text(observed(database, "got"), "3:2:1");
    expect_text(observed(database, "heard"), "1:2:3");
    expect_text(observed(database, "sent"), "2:3:1");
    expect_text(observed(database, "failed"), "2:9:0");
}

TEST(every_mac_lets_a_routed_message_be_overheard)
{
    write_python_plugin("", " routes = True\n"
                            " def sensed(self, node, item): node.route(Place(45, 5), Message())\n"
                            " def overheard(self, node, m): node.observe('heard', m.previous, "
                            "m.target.id)");
    static const char *const radios[] = {"model: ideal", "mac: csma", "mac: contikimac"};
    for (size_t i = 0; i < COUNT_OF(radios); i++) {
        const char *database = run(text("field: {cols: 5, rows: 1}, radio: {%s}, duration: 300,"
                                        " apps: {nodes: 1, start: 30, period: 2}",
                                        radios[i]));
        expect(*observed(database, "heard"), "%s", radios[i]);
        expect_no_rows(database, "SELECT * FROM observations WHERE name = 'heard' AND"
                                 " (node <> subject - 1 OR value <> subject + 1)");
    }
}

TEST(a_scoped_flood_and_a_traversal_reach_just_their_nodes)
{
    write_python_plugin("",
                        " routes = True\n"
                        " def sensed(self, node, item):\n"
                        "  node.flood_within(node.place(), 10, Message(0))\n"
                        "  node.traverse(Place(20, 20), Message(1))\n"
                        " def passing(self, node, m): return not node.observe('face', 0, m.hops)\n"
                        " def received(self, node, m): node.observe(f'got{m.type}', 0, 0)");
    const char *database = run("field: {cols: 5, rows: 5}, radio: {model: ideal},"
                               " apps: {nodes: 13, start: 9, count: 1}");
    expect_text(sql(database, "SELECT node FROM observations WHERE name = 'got0' ORDER BY 1"),
                "8\n12\n14\n18");
    expect_text(sql(database, "SELECT node FROM observations WHERE name = 'face' ORDER BY 1"),
                "7\n8\n12\n13");
    expect_text(observed(database, "got1"), "13:0:0");
}

TEST(a_request_gets_its_reply_or_is_given_up)
{
    write_python_plugin(
        "", " routes = True\n"
            " def sensed(self, node, item):\n"
            "  for to in (3, 4, 5): node.request(Place(10 * to - 5, 5, to), Message(to))\n"
            " def requested(self, node, m):\n"
            "  if m.type == 3: node.reply(Message(int(m.target.x) + 5))\n"
            " def replied(self, node, m, reply):\n"
            "  node.observe('reply', m.type, reply.type if reply else -1)");
    expect_text(observed(run(LINE ", duration: 200, faults: {at: 5, kill: 5}"), "reply"),
                "1:3:30 1:4:0 1:5:-1");
}

TEST(a_scheme_that_carries_its_own_replies_is_scored)
{
    write_python_plugin("", " routes = True\n"
                            " def sensed(self, node, item): node.store(item)\n"
                            " def asked(self, node, query):\n"
                            "  node.route(Place(5, 5), Message(query=query))\n"
                            "  return query.app == 0\n"
                            " def received(self, node, m):\n"
                            "  if m.item: return node.deliver(m.query, m.item)\n"
                            "  for item in node.items():\n"
                            "   if node.matches(m.query, item) and item.app == 0:\n"
                            "    node.route(m.query.asker, Message(item=item, query=m.query))");
    const char *database =
        run("duration: 200, field: {cols: 4, rows: 1}, phenomena: {name: p, base: 5, noise: 9},"
            " apps: [{nodes: 1, senses: p, period: 1, count: 20}, {nodes: 2, period: 1, count: 3}],"
            " collect: [{at: 30, from: 4, values: [0, 9]},"
            " {at: 100, from: 3, region: {x: 0, y: 0, side: 30}}]");
    expect_text(
        sql(database, "SELECT found = available, found > 3, found < 20 FROM request_outcomes"),
        "1|1|1\n1|1|0");
    expect_equal(metric(database, "requests.complete"), 2);
    expect(isnan(metric(database, "query.fallbacks")));
    expect_true_requests(hindsight_read(database));
}

TEST(a_query_that_nobody_answers_or_one_doubts_is_flooded)
{
    static const char *const closings[] = {"0", "node.close(query, True)", "node.close(query)"};
    for (size_t i = 0; i < COUNT_OF(closings); i++) {
        write_python_plugin("", text(" def sensed(self, node, item): node.store(item)\n"
                                     " def asked(self, node, query): %s; return True",
                                     closings[i]));
        const char *database = run(LINE ", duration: 200, collect: {at: 30, from: 5}");
        expect_equal(metric(database, "items.retrieved"), i < 2);
    }
}

TEST(sums_of_readings_are_decoded_and_scored)
{
    write_python_plugin("",
                        " traits = motebed.CODEWORDS\n"
                        " def start(self, node): self.heard = None\n"
                        " def sensed(self, node, item):\n"
                        "  word = node.encode(item, 0)\n"
                        "  node.store(word)\n"
                        "  node.send(4, Message(item=word))\n"
                        " def received(self, node, m):\n"
                        "  self.heard = node.mix(self.heard, m.item)\n"
                        "  node.replace(next((i.id for i in node.items()), 0), self.heard)\n"
                        " def finish(self, node):\n"
                        "  for word in node.items():\n"
                        "   node.observe('word', node.coefficient(word, 1), node.degree(word))");
    const char *common = "field: {cols: 2, rows: 2}, apps: {nodes: [1, 2, 3], count: 1},"
                         " collect: {at: 40, from: 4}, duration: 100";
    const char *database = run(text("%s, faults: {at: 30, kill: 1}", common));
    expect_text(observed(database, "word"), "2:0:1 3:0:1 4:1:3");
    expect_equal(metric(database, "items.recoverable"), 3);
    expect_equal(metric(database, "items.retrieved"), 3);
    database = run(text("%s, faults: {at: 30, kill: [1, 2]}", common));
    expect_equal(metric(database, "items.destroyed"), 2);
    expect_equal(metric(database, "items.retrieved"), 1);
    expect_true_fates(hindsight_read(database));
}

TEST(a_reading_that_is_encoded_but_never_stored_keeps_its_reason)
{
    write_python_plugin("", " traits = motebed.CODEWORDS\n"
                            " def sensed(self, node, item):\n"
                            "  word = node.encode(item, 0)\n"
                            "  node.store(word) if item.source == 1 else node.drop(item, 'shy')");
    const char *database = run("field: {cols: 2, rows: 1}, apps: {count: 1}");
    expect_text(sql(database, "SELECT drop_reason FROM fates ORDER BY item_id"), "\nshy");
    expect_text(sql(database, "SELECT reason FROM drops"), "shy");
}

TEST(a_node_knows_its_class_battery_restarts_and_values)
{
    write_python_plugin(
        "", " traits = motebed.ENERGY | motebed.ROOT\n"
            " def start(self, node):\n"
            "  facts = node.facts()\n"
            "  node.observe('start' + facts.class_name, facts.restarts, facts.capacity)\n"
            "  node.observe('hash', facts.root.id, node.hash(0, 7, 1))\n"
            " def sensed(self, node, item): node.observe('value', item.id, item.value)\n"
            " def finish(self, node): node.observe('left', 0, min(node.energy(), 99))");
    const char *database =
        run("field: {cols: 2, rows: 1}, network: {root: 2}, phenomena: {name: p, noise: 3},"
            " apps: {senses: p}, faults: {at: 9, kill: 2, down_for: 5}, classes: {name: big,"
            " nodes: 2, memory: {items: 7}, radio: {energy: {battery_j: 10}}}");
    expect_text(observed(database, "start"), "1:0:100");
    expect_text(observed(database, "startbig"), "2:0:7 2:1:7");
    expect_text(sql(database, "SELECT count(DISTINCT value), max(subject) FROM observations "
                              "WHERE name = 'hash'"),
                "1|2");
    expect_no_rows(database, "SELECT * FROM items WHERE value IS NOT (SELECT value FROM"
                             " observations WHERE name = 'value' AND subject = items.id)");
    expect_near(sql_number(database, "SELECT min(value) FROM observations WHERE name = 'left'"),
                10 - sql_number(database, "SELECT joules FROM energy WHERE node = 2"), 1e-9);
    expect_equal(sql_number(database, "SELECT max(value) FROM observations WHERE name = 'left'"),
                 99);
}

TEST(an_oracle_sees_the_field_and_keeps_its_own_state)
{
    write_python_plugin(
        "", " routes = True\n knows = 'the emptiest node'\n asked_for = 0\n"
            " def sensed(self, node, item): node.consult(Message(item=item, data=[1]))\n"
            " def oracle(self, world, question):\n"
            "  self.asked_for += question.data[0]\n"
            "  living = [i for i in range(world.nodes()) if world.look(i).alive]\n"
            "  return 100 * self.asked_for + min(living, key=lambda i: world.look(i).held)\n"
            " def answered(self, node, m, answer):\n"
            "  node.count('asked', answer // 100)\n"
            "  node.route(node.roster(answer % 100), m)\n"
            " def received(self, node, m): node.store(m.item)");
    const char *database = run("field: {cols: 4, rows: 1}, faults: {at: 1, kill: 4},"
                               " apps: {nodes: 1, start: 9, period: 2, count: 6}");
    expect_text(sql(database, "SELECT count(*) FROM copies GROUP BY node"), "2\n2\n2");
    expect_equal(metric(database, "asked"), 21);
}

TEST(a_quiet_broadcast_costs_no_turn_and_arrives_at_its_own_time)
{
    double turns[2];
    for (int is_quiet = 0; is_quiet < 2; is_quiet++) {
        write_python_plugin(
            "", text(" lag = 0\n"
                     " def sensed(self, node, item):\n"
                     "  node.send(motebed.BROADCAST, Message(data=node.now(), quiet=%d))\n"
                     " def received(self, node, m): self.lag = max(self.lag, node.now() - m.data)\n"
                     " def finish(self, node): node.observe('lag', 0, self.lag)",
                     is_quiet));
        const char *database = run_inline("{field: {cols: 3, rows: 3}, radio: {model: ideal},"
                                          " apps: {period: 5}, storage: {plugin: mine.py}}");
        expect_no_rows(database, "SELECT * FROM observations WHERE value NOT BETWEEN 500 AND 2000");
        turns[is_quiet] = sql_number(database, "SELECT turns FROM runs");
    }
    expect(turns[1] < turns[0] / 3);
}
