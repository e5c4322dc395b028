"""Imports flow one way, and the core is as short as the README says."""

import ast
import graphlib
import re
from importlib.util import resolve_name
from pathlib import Path

import cg_teach

PACKAGE = Path(cg_teach.__file__).parent
LAYERS = [
    ["recurrence", "_display.base"],
    ["_run"],
    ["trace", "problems", "_reading"],
    ["solver"],
    ["equations", "_verify"],
    ["_display"],
    ["plots"],
    ["widgets", "exercises"],
    ["_cli", "__main__"],
]
FILES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
    if path != PACKAGE / "__init__.py"
}


def imports(path):
    """The package's modules that a file imports, inside a function too."""
    package = ".".join(path.relative_to(PACKAGE.parent).parent.parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names if module.startswith("cg_teach") else []:
                names = (
                    name.removeprefix("cg_teach.") for name in (f"{module}.{alias.name}", module)
                )
                yield from [name for name in names if name in FILES][:1]


def layer(module):
    return next(
        k
        for k, names in enumerate(LAYERS)
        if any(f"{module}.".startswith(f"{name}.") for name in names)
    )


def test_no_module_imports_a_later_layer_or_joins_a_ring():
    graph = {module: set(imports(path)) for module, path in FILES.items()}
    assert "recurrence" in graph["solver"]
    assert not [(a, b) for a in graph for b in graph[a] if layer(b) > layer(a)]
    graphlib.TopologicalSorter(graph).prepare()


def test_the_core_is_as_short_as_the_readme_says():
    readme = (PACKAGE.parent / "README.md").read_text(encoding="utf-8")
    lines = {name: FILES[name].read_text("utf-8").count("\n") for name in FILES}
    assert re.search(rf"recurrence\.py\)[^.]*\b{lines['recurrence']} lines", readme)
    assert "about 400 lines" in readme
    assert lines["recurrence"] + lines["solver"] + lines["trace"] < 450
