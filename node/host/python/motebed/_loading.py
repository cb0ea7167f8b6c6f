"""Loads a plugin for bridge.c, and explains its exceptions."""

from __future__ import annotations

import os
import sys
from types import CodeType, ModuleType
from typing import Any

from . import Mistake, Scheme, Setting, _isolation

HOOKS = [name for name, member in vars(Scheme).items() if callable(member)]
RESUMABLE = 0x20 | 0x80 | 0x200  # the flags of generators and coroutines


class Plugin:
    """One file, and what its class declares."""

    def __init__(self, path: str, in_broker: bool) -> None:
        folder = os.path.abspath(os.path.dirname(path))
        self.folder = folder
        with open(path, "rb") as file:
            self.code: CodeType = compile(file.read(), path, "exec",
                                          dont_inherit=True)
        self.path = path
        self.instances: dict[int, tuple[Any, Scheme]] = {}

        sandbox = _isolation.Sandbox(folder, 0)
        self.scheme = self.run_module(sandbox)
        self.hooks = [name for name in HOOKS if getattr(self.scheme, name)
                      is not getattr(Scheme, name)]
        self.imported = [
            os.path.join(os.path.dirname(path), os.path.relpath(name, folder))
            for name in sandbox.files() if name != path]
        if in_broker:
            self.warn_of_misspelt_hooks()

    def run_module(self, sandbox: _isolation.Sandbox) -> type[Scheme]:
        sandbox.enter()
        module = ModuleType("__plugin__")
        module.__file__ = self.path
        sandbox.adopt(module)
        exec(self.code, vars(module))

        classes = {value for value in vars(module).values()
                   if isinstance(value, type) and issubclass(value, Scheme)
                   and value.__module__ == module.__name__}
        leaves = [one for one in classes if not any(
            other is not one and issubclass(other, one) for other in classes)]
        if len(leaves) != 1:
            raise Mistake(f"{self.path} must define one subclass of "
                          f"motebed.Scheme, and it defines {len(leaves)}")
        return leaves[0]

    def warn_of_misspelt_hooks(self) -> None:
        from difflib import get_close_matches
        unused = [name for name in HOOKS if name not in self.hooks]
        for name, member in vars(self.scheme).items():
            near = get_close_matches(name.removeprefix("on_"), unused, 1, 0.85)
            if near and callable(member) and not name.startswith("_"):
                print(f"warning: {self.path}: motebed never calls `{name}`; "
                      f"did you mean the hook `{near[0]}`?", file=sys.stderr)

    def describe(self) -> tuple[Any, ...]:
        """The members of a struct motebed_scheme, as bridge.c reads them."""
        scheme = self.scheme
        if not isinstance(getattr(scheme, "name", None), str):
            raise Mistake(f"give the class {scheme.__name__} a `name`, as in "
                          f'name = "{scheme.__name__.lower()}"')
        if not isinstance(scheme.traits, int):
            raise Mistake("join `traits` with |, as in motebed.ROOT | "
                          "motebed.ENERGY")
        if not isinstance(scheme.knows, (str, type(None))):
            raise Mistake("`knows` must say in words what the scheme knows")
        if not hasattr(scheme.settings, "items"):
            raise Mistake("`settings` must be a dict of motebed.Setting")
        for name in self.hooks:
            code = getattr(getattr(scheme, name), "__code__", None)
            if code and code.co_flags & RESUMABLE:
                raise Mistake(f"the hook `{name}` must run to its end, so it "
                              "cannot yield or be async; wait with "
                              "node.start_timer or node.defer")
        settings = tuple(describe_setting(name, setting)
                         for name, setting in scheme.settings.items())
        return (scheme.name, settings, scheme.routes, scheme.takes_coding,
                scheme.traits, scheme.knows, self.hooks, tuple(self.imported))

    def begin(self, owner: int, seed: float) -> tuple[Any, Scheme]:
        """Makes a node's own module and instance, in place of those of its
        last life. Returns a function to call before it runs, and the instance.
        """
        sandbox = _isolation.Sandbox(self.folder, seed)
        self.instances[owner] = sandbox.enter, self.run_module(sandbox)()
        return self.instances[owner]


def describe_setting(name: str, setting: Setting) -> tuple[Any, ...]:
    if not isinstance(setting, Setting) or not isinstance(setting.type, int):
        raise Mistake(f'declare the setting "{name}" as in '
                      "motebed.Setting(motebed.NUMBER, 0.5)")
    default = setting.default
    if isinstance(default, bool):
        default = str(default).lower()
    choices = setting.choices
    return (name, setting.type, None if default is None else str(default),
            setting.min, setting.max, setting.help,
            choices if isinstance(choices, str) else " ".join(choices) or None)


def in_python_words(mistake: str) -> str:
    return (mistake.replace("motebed_look", "world.look")
            .replace("motebed_", "node.").replace("MOTEBED_", "motebed.")
            .replace("`.routes` to true", "`routes` to True"))


def explain(error: BaseException | None, mistake: str | None) -> str:
    """One line that says what went wrong and where, and then the traceback."""
    if error is None:
        return in_python_words(mistake or "")
    import traceback
    summary = traceback.TracebackException.from_exception(error)
    ours = (os.path.dirname(__file__), "<frozen importlib")
    summary.stack[:] = [frame for frame in summary.stack
                        if not frame.filename.startswith(ours)]
    places = [(frame.filename, frame.lineno) for frame in summary.stack
              if _isolation.is_users(frame.filename)]

    text = str(error)
    if isinstance(error, SyntaxError):
        text = error.msg
        places = [(error.filename or "", error.lineno)]
    if not isinstance(error, Mistake):
        text = type(error).__name__ + (f": {text}" if text else "")
    if mistake:
        text = in_python_words(mistake)
    where = "{}:{}: ".format(*places[-1]) if places else ""
    details = "".join(summary.format()) if summary.stack else ""
    return (where + text.replace("\n", " ") + "\n" + details).rstrip()
