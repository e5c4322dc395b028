"""Join the front end's files, because a widget's script has no address to import from."""

import posixpath
import re
from functools import cache
from pathlib import Path

from cg_teach._display import palette

_WIDGETS = Path(__file__).parents[1]

_IMPORT = re.compile(r'^import\s+(\{[^}]*\})\s+from\s+"(\.[\w./-]+)";', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:function|const|class) (\w+))", re.MULTILINE)
_COMMENT = re.compile(r"^ */\*\*(?:(?!\*/).)*\*/\n", re.MULTILINE | re.DOTALL)

_LIGHT = {
    **palette.LIGHT,
    **{"paper": "#ffffff", "panel": "#f5f7f9", "ink": "#1c2329", "muted": "#56616b"},
    **{"rule": "#d9dfe5", "contour": "#8598ab", "good": "#0b7043", "bad": "#b9281e"},
}
_DARK = {
    **palette.DARK,
    **{"paper": "#14181d", "panel": "#1e242b", "ink": "#e8ecf0", "muted": "#a5b0bb"},
    **{"rule": "#353e48", "contour": "#71869b", "good": "#63d69d", "bad": "#ff9088"},
}


def _read(name: str) -> str:
    return (_WIDGETS / name).read_text(encoding="utf-8")


def _add_module(name: str, modules: dict[str, str]) -> None:
    """Add a module after those that it imports, each in a scope of its own."""
    if name in modules:
        return
    source = _COMMENT.sub("", _read(name))

    def link(statement: re.Match[str]) -> str:
        imported = posixpath.normpath(posixpath.join(name, "..", statement[2]))
        _add_module(imported, modules)
        return f'const {statement[1]} = modules["{imported}"];'

    exports = ", ".join(_EXPORT.findall(source))
    body = _EXPORT.sub("", _IMPORT.sub(link, source))
    modules[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exports} }};\n}})();\n'


@cache
def script(*names: str) -> str:
    """JavaScript that leaves the exports of each named file in ``modules[name]``."""
    modules: dict[str, str] = {}
    for name in names:
        _add_module(name, modules)
    return "const modules = {};\n" + "".join(modules.values())


def _theme(selector: str, scheme: str, colours: dict[str, str]) -> str:
    variables = "".join(f"--cg-{name}: {colour}; " for name, colour in colours.items())
    variables += f"--cg-dark: {int(scheme == 'dark')}; "
    return f"{selector} .cg-widget {{ color-scheme: {scheme}; {variables}}}\n"


@cache
def styles(*names: str) -> str:
    """The named style sheets, after colours that follow the host's theme, or else the system's."""
    undecided = 'html:not([data-theme="light"]) body:not([data-jp-theme-light], .vscode-light)'
    dark = ':is(html[data-theme="dark"], body[data-jp-theme-light="false"], body.vscode-dark)'
    return (
        _theme("", "light", _LIGHT)
        + _theme(dark, "dark", _DARK)
        + f"@media (prefers-color-scheme: dark) {{ {_theme(undecided, 'dark', _DARK)} }}\n"
        + "".join(map(_read, ["_shared/shared.css", *names]))
    )
