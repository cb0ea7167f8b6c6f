"""Keeps nodes apart, and their runs repeatable, in one interpreter.

Each node has its own copy of the user's modules, which are swapped in and out
of sys.modules. Libraries are shared. The clock and the usual sources of
randomness are replaced with the node's, as their modules are first imported.
"""

from __future__ import annotations

import os
import sys
import time
from types import ModuleType
from typing import Any, Callable

from . import SECOND, Mistake
from ._native import _now

LIBRARIES = (os.path.dirname(os.__file__) + os.sep, os.path.dirname(__file__))


def is_users(path: str) -> bool:
    return not (path.startswith(LIBRARIES + ("<",)) or "-packages/" in path)


def location(module: object) -> str:
    members = getattr(module, "__dict__", {})
    folders = members.get("__path__") or [""]
    return str(members.get("__file__") or next(iter(folders)))


class Sandbox:
    current: Sandbox | None = None
    module_count = 0  # in sys.modules when it was last looked through

    def __init__(self, folder: str, seed: float) -> None:
        self.folder = folder
        self.seed = seed
        self.modules: dict[str, ModuleType] = {}
        self.generator: Any = None

    def adopt(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = self.modules[module.__name__] = module
        Sandbox.module_count += 1

    def adopt_imports(self) -> None:
        for name, module in list(sys.modules.items()):
            path = location(module)
            if path and is_users(path) and not path.endswith(".so"):
                self.modules[name] = module

    def files(self) -> list[str]:
        self.adopt_imports()
        paths = map(location, self.modules.values())
        return [path for path in paths if path.endswith(".py")]

    def enter(self) -> None:
        last = Sandbox.current
        if last is not None:
            if len(sys.modules) != Sandbox.module_count:
                last.adopt_imports()
            for name in last.modules:
                sys.modules.pop(name, None)
        if last is None or last.folder != self.folder:
            if last is not None and last.folder in sys.path:
                sys.path.remove(last.folder)
            sys.path.append(self.folder)
        sys.modules.update(self.modules)
        Sandbox.module_count = len(sys.modules)
        Sandbox.current = self


def generator() -> Any:
    """The running node's own random.Random."""
    import random
    sandbox = Sandbox.current
    assert sandbox
    if sandbox.generator is None:
        sandbox.generator = random.Random(sandbox.seed)
    return sandbox.generator


def random_bytes(size: int, flags: int = 0) -> bytes:
    return bytes(generator().randbytes(size))


def refuse(reason: str) -> Callable[..., Any]:
    def refusal(*arguments: Any, **keywords: Any) -> Any:
        raise Mistake(reason)
    return refusal


def tame_random(random: Any) -> None:
    def of_this_node(name: str) -> Callable[..., Any]:
        return lambda *arguments, **keywords: getattr(generator(), name)(
            *arguments, **keywords)

    def seed(self: Any, a: Any = None, version: int = 2) -> None:
        seed_with(self, random_bytes(16) if a is None else a, version)

    seed_with = random.Random.seed
    random.Random.seed = seed
    for name in random.__all__:
        if name.islower():
            setattr(random, name, of_this_node(name))


def tame_numpy_random(random: Any) -> None:
    for name in random.mtrand.__all__:
        if name.islower():
            setattr(random, name, refuse(
                f"numpy.random.{name} draws from a generator that all nodes "
                "would share; use numpy.random.default_rng()"))


def tame_time(clock: Any) -> None:
    def at_present(convert: Callable[[float], Any]) -> Callable[..., Any]:
        return lambda at=None: convert(clock.time() if at is None else at)

    os.environ["TZ"] = "UTC"
    clock.tzset()
    for name in "time monotonic perf_counter process_time thread_time " \
                "clock_gettime".split():
        setattr(clock, name, lambda *which: _now() / SECOND)
        setattr(clock, name + "_ns", lambda *which: _now() * 1000)
    for name in ("gmtime", "localtime", "ctime"):
        setattr(clock, name, at_present(getattr(clock, name)))
    strftime, asctime = clock.strftime, clock.asctime
    clock.strftime = lambda form, at=None: strftime(form, at or clock.gmtime())
    clock.asctime = lambda at=None: asctime(at or clock.gmtime())
    clock.sleep = refuse("time.sleep cannot pass virtual time; use "
                         "node.start_timer or node.defer")


def tame_datetime(module: Any) -> None:
    def now(cls: Any, tz: Any = None) -> Any:
        return cls.fromtimestamp(time.time(), tz)

    def utcnow(cls: Any) -> Any:
        return now(cls, module.timezone.utc).replace(tzinfo=None)

    module.datetime = type("datetime", (module.datetime,), {
        "__module__": "datetime", "__slots__": (),
        "now": classmethod(now), "utcnow": classmethod(utcnow)})


def tame_threading(threading: Any) -> None:
    threading.Thread.start = refuse("threads do not run in a repeatable "
                                    "order; use node.start_timer")


def let_pdb_wait(pdb: Any) -> None:
    """The inline watchdog counts signals, so it stands still if they wait."""
    import signal

    def interaction(self: Any, *arguments: Any) -> None:
        self.nosigint = True
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGVTALRM])
        try:
            interact(self, *arguments)
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGVTALRM])

    interact = pdb.Pdb.interaction
    pdb.Pdb.interaction = interaction


def refuse_pdb(pdb: Any) -> None:
    pdb.Pdb.set_trace = refuse("a node's process has no terminal for pdb; run "
                               "with --engine inline")


class Tamer:
    """An import hook that changes some modules as soon as they are loaded."""

    def __init__(self, changes: dict[str, Callable[[Any], None]]) -> None:
        self.changes = changes

    def find_spec(self, name: str, path: Any, target: Any = None) -> Any:
        change = self.changes.pop(name, None)
        if change is None:
            return None
        from importlib.util import find_spec
        spec: Any = find_spec(name)
        if spec is None:
            return None

        def execute(module: ModuleType) -> None:
            execute_plainly(module)
            if change:
                change(module)

        execute_plainly = spec.loader.exec_module
        spec.loader.exec_module = execute
        return spec


def install(in_broker: bool) -> None:
    sys.stdout = sys.stderr  # the standard output is for results
    setattr(os, "urandom", random_bytes)
    setattr(os, "getrandom", random_bytes)
    changes = {"time": tame_time, "random": tame_random,
               "datetime": tame_datetime, "numpy.random": tame_numpy_random,
               "threading": tame_threading,
               "pdb": let_pdb_wait if in_broker else refuse_pdb}
    for name in [name for name in changes if name in sys.modules]:
        changes.pop(name)(sys.modules[name])
    sys.meta_path.insert(0, Tamer(changes))
