/* Plugins in Python: their isolation, their values, their mistakes, and doing without Python. */
#include "tests/support/plugins.h"

#include <math.h>

#define SMALL "{field: {cols: 3, rows: 1}, apps: {period: 9}, storage: {plugin: mine.py}}"
#define KEEPS " def sensed(self, node, item): node.store(item)\n"

TEST(nodes_share_no_module_clock_or_generator)
{
    write_file("helper.py", "seen = []");
    succeeded(shell("mkdir tools && touch tools/__init__.py && echo 'seen = []' > tools/late.py"));
    write_python_plugin(
        "import dataclasses, datetime, helper, os, pickle, random, time, uuid\n"
        "from random import choice\nseen = []\n"
        "@dataclasses.dataclass\nclass Note:\n at: int",
        " shared = []\n"
        " def sensed(self, node, item):\n"
        "  from tools import late\n"
        "  for each in (seen, helper.seen, late.seen, self.shared): each.append(item.source)\n"
        "  assert set(seen + helper.seen + late.seen + self.shared) == {item.source}\n"
        "  assert pickle.loads(pickle.dumps(Note(3))) == Note(3)\n"
        "  assert time.time() == node.now() / 1e6\n"
        "  assert abs(datetime.datetime.now().timestamp() - time.monotonic()) < 1e-5\n"
        "  for draw in (random.random(), random.Random().random(), choice(range(10**9)),\n"
        "               uuid.uuid4().int % 10**9, int.from_bytes(os.urandom(4), 'big')):\n"
        "   node.observe('draw', hash('text'), draw)");
    const char *database = run_in_both_engines(SMALL);
    expect_text(
        sql(database, "SELECT count(*) > 50, count(*) = count(DISTINCT value) FROM observations"),
        "1|1");
    expect_contains(sql(database, "SELECT path FROM inputs"), "helper.py");
}

TEST(a_set_of_items_has_one_order)
{
    write_python_plugin("", " pending = set()\n"
                            " def sensed(self, node, item):\n"
                            "  self.pending.add(Message(item=item))\n"
                            "  node.observe('first', next(iter(self.pending)).item.id, 0)");
    run_in_both_engines(SMALL);
}

TEST(plugins_in_one_sweep_each_import_from_their_own_folder)
{
    write_python_plugin("import tuning",
                        " def sensed(self, node, item): node.count('n', tuning.N)");
    succeeded(
        shell("for n in 1 2; do mkdir v$n; cp mine.py v$n; echo N = $n > v$n/tuning.py; done"));
    write_file("s.yaml",
               "{field: {cols: 1, rows: 1}, apps: {count: 1}, storage: {plugin: v1/mine.py}}");
    succeeded(
        motebed("sweep", "s.yaml", "-o", "s.db", "--vary", "storage.plugin=v1/mine.py,v2/mine.py"));
    expect_text(sql("s.db", "SELECT value FROM metrics WHERE name = 'n' ORDER BY run_id"), "1\n2");
}

TEST(a_query_with_no_way_back_is_a_mistake)
{
    write_python_plugin("", KEEPS " def asked(self, node, query):\n"
                                  "  node.flood(Message(data=query)); return True\n"
                                  " def received(self, node, m): node.answer(m.data)");
    expect_contains(mistake_in("{field: {cols: 2, rows: 1}, apps: {}, collect: {at: 30},"
                               " storage: {plugin: mine.py}}"),
                    "knows no way back to the asker");
}

TEST(data_arrives_as_it_was_sent)
{
    write_python_plugin(
        "VALUES = [None, b'', b'\\xc1raw', True, 0, -2**63, 2**64 - 1, 0.1, 'é', (), [], (1, [2]),"
        " {1, 2}, frozenset('a'), {'k': {(1, 2): None}}, Place(1, 2, 3), bytes(1024)]",
        " def sensed(self, node, item):\n"
        "  for i, value in enumerate(VALUES): node.defer(1, Message(i, data=value))\n"
        "  node.defer(2, Message(99, data=[item]))\n"
        " def received(self, node, m):\n"
        "  if m.type == 99: return node.store(m.data[0])\n"
        "  assert m.data == VALUES[m.type] and type(m.data) is type(VALUES[m.type]), m\n"
        "  node.count('checked')");
    const char *database = run_inline(SMALL);
    expect_equal(metric(database, "checked"), 17 * metric(database, "items.sensed"));
    expect_equal(metric(database, "items.dropped"), 0);
}

TEST(an_exception_is_shown_with_its_node_time_and_line)
{
    static const char *const cases[][2] = {
        {"1 / 0", "s: mine.py:7: ZeroDivisionError: division by zero\nTraceback"},
        {"node.start_timer(9, 1)", "mine.py:7: node.start_timer: there is no timer 9"},
        {"try: node.neighbours()\n  except Exception: pass", "set the scheme's `routes` to True"},
        {"node.store(item._replace(data=b'12345678'))", "has had its bytes changed"},
        {"node.store(None)", "TypeError: expected a motebed.Item, not None"},
        {"node.flood(Message(data=self))", "`data` cannot hold a Mine"},
        {"node.flood(Message(300))", "expected 0 to 255 for a message's `type`"},
        {"import time; time.sleep(1)", "use node.start_timer"},
        {"raise SystemExit(0)", "SystemExit"},
        {"self.sensed(node, item)", "RecursionError"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_python_plugin("", text(" def sensed(self, node, item):\n  %s\n"
                                     " def timer(self, node, number): pass",
                                     cases[i][0]));
        const char *message =
            mistake_in("{field: {cols: 1, rows: 1}, apps: {}, storage: {plugin: mine.py}}");
        expect_contains(message, "scheme mine, node 1, at ");
        expect_contains(message, cases[i][1]);
    }
}

TEST(a_file_that_is_no_plugin_is_refused)
{
    static const char *const cases[][2] = {
        {"def (", "s.yaml:1: cannot load the plugin: mine.py:1: SyntaxError"},
        {"import nothing_like_it", "mine.py:1: ModuleNotFoundError"},
        {"import motebed\nclass A(motebed.Scheme):\n name = 'a'\n def sensed(self): yield",
         "the hook `sensed` must run to its end"},
        {"x = 1", "must define one subclass of motebed.Scheme"},
        {"import motebed\nclass A(motebed.Scheme): pass", "give the class A a `name`"},
        {"import motebed\nclass A(motebed.Scheme):\n name = 'a'\n def sense(self): pass",
         "did you mean the hook `sensed`?"},
    };
    write_file("s.yaml", SMALL);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("mine.py", cases[i][0]);
        expect_refusal(motebed("check", "s.yaml"), cases[i][1]);
    }
}

TEST(settings_are_typed_checked_and_swept)
{
    write_python_plugin(
        "from motebed import Setting",
        " settings = {'n': Setting(motebed.WHOLE, 2), 'on': Setting(motebed.FLAG, True),\n"
        "  'wait': Setting(motebed.TIME, '2s'), 'way': Setting(motebed.TEXT, 'up', choices=('up', "
        "'down'))}\n"
        " def check(self, scenario):\n"
        "  if scenario.number('storage.n') > 5: scenario.refuse('storage.n', 'too many')\n"
        " def sensed(self, node, item): print([node.setting(name) for name in self.settings])");
    write_file("s.yaml", SMALL);
    expect_refusal(motebed("check", "s.yaml", "--set", "storage.way=left"), "up or down");
    expect_refusal(motebed("check", "s.yaml", "--set", "storage.n=6"), "storage.n: too many");
    struct result result = motebed("sweep", "s.yaml", "-o", "s.db", "--vary", "storage.n=1,3",
                                   "--seeds", "1..2", "--json");
    expect(parse_json(succeeded(result)));
    expect_contains(result.err, "[3, True, 2000000, 'up']");
}

TEST(pdb_may_take_its_time_inline)
{
    write_python_plugin("",
                        " def start(self, node):\n  if node.place().id == 2: breakpoint()\n" KEEPS);
    write_file("s.yaml", SMALL);
    struct result result = shell("(sleep 1.5; echo 'p node.place().x'; echo c) | '%s' run s.yaml "
                                 "-o s.db --engine inline --watchdog 1s",
                                 motebed_path());
    succeeded(result);
    expect_contains(result.err, "(Pdb) 15.0");
    expect_contains(motebed("run", "s.yaml", "-o", "t.db").err, "run with --engine inline");
}

TEST(a_database_never_makes_python_run)
{
    write_python_plugin("open('ran', 'w')", KEEPS);
    const char *database = run_inline(SMALL);
    succeeded(shell("rm ran"));
    expect_refusal(motebed("replay", database, "-o", "again.db"), "--plugin");
    succeeded(motebed("report", database, "-o", "report.html"));
    succeeded(motebed("merge", database, "-o", "merged.db"));
    expect(!file_exists("ran"));
    succeeded(motebed("replay", database, "-o", "again.db", "--plugin", "mine.py"));
}

TEST(without_python_only_its_plugins_are_refused)
{
    succeeded(shell("cp -R '%s/bin' .", build_root));
    expect_text(shell("ldd bin/* | grep -i python").out, "");
    write_python_plugin("", KEEPS);
    write_file("s.yaml", SMALL);
    expect_refusal(shell("bin/motebed check s.yaml"),
                   "built without Python; install libpython3-dev");
    succeeded(shell("bin/motebed run s.yaml --set 'storage={}' -o s.db"));
}

TEST(the_stubs_describe_just_the_methods_that_exist)
{
    write_python_plugin(
        "import ast, os\n"
        "stubs = ast.parse(open(os.path.dirname(motebed.__file__) + '/_native.pyi').read())\n"
        "for each in [c for c in stubs.body if isinstance(c, ast.ClassDef)]:\n"
        " names = {f.name for f in each.body if isinstance(f, ast.FunctionDef)}\n"
        " real = {name for name in dir(getattr(motebed, each.name)) if name[0] != '_'}\n"
        " print(each.name, names ^ real)",
        KEEPS);
    expect_text(motebed("check", write_file("s.yaml", SMALL)).err,
                "Node set()\nWorld set()\nScenario set()\n");
}

TEST(the_example_with_a_query_of_its_own_needs_no_flood)
{
    const char *database = run_in_both_engines(
        text("{duration: 300, field: {layout: uniform, nodes: 20, width: 35, connected: true},"
             " radio: {loss: 0.05}, apps: {period: 30, start: 9, stop: 150}, collect: {at: 200},"
             " faults: {at: 180, kill: 7},"
             " storage: {plugin: '%s/configs/examples/plugin/buddy.py'}}",
             source_root));
    expect_equal(metric(database, "items.retrieved"), metric(database, "items.sensed"));
    expect(isnan(metric(database, "query.fallbacks")));
}
