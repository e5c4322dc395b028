"""List the package's public names and signatures.

At a release, store the list: python -m tests.released.interface > tests/released/interface.json
"""

import inspect
import json

import cg_teach as ct
from cg_teach._cli import _parser

MODULES = (ct, ct.exercises, ct.plots, ct.problems, ct.widgets)


def parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if not p.name.startswith("_")
    ]


def members(cls):
    """What our own classes add to those of Python and ipywidgets."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("cg_teach")]
    names = {name for base in ours for name in [*vars(base), *inspect.get_annotations(base)]}
    return [name for name in sorted(names) if name[0] != "_" or name == "__init__"]


def interface():
    """Each name, with its parameters if it is a function."""
    found = {}
    for module in MODULES:
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(thing) if inspect.isfunction(thing) else None
            for member in members(thing) if inspect.isclass(thing) else []:
                value = getattr(thing, member, None)
                found[f"{path}.{member}"] = parameters(value) if inspect.isfunction(value) else None
    (commands,) = _parser()._subparsers._group_actions
    for command, parser in commands.choices.items():
        found |= {f"cg-teach {command} {flag}": None for flag in parser._option_string_actions}
    return found


if __name__ == "__main__":
    lines = [f" {json.dumps(name)}: {json.dumps(value)}" for name, value in interface().items()]
    print("{\n" + ",\n".join(lines) + "\n}")
