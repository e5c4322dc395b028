"""A lesson's Markdown as HTML, with each formula left for deck.js to typeset."""

import html
import re

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

LESSON_LINK = re.compile(r'href="(\d\d_\w+)\.ipynb[^"]*"')
# A browser would otherwise start a line with the comma that follows a formula.
PUNCTUATED = re.compile(r'<span class="math inline">[^<]*</span>[,.:;?)]+')


def listing(code: str) -> str:
    return highlight(code, PythonLexer(), HtmlFormatter(cssclass="listing"))


_MARKDOWN = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin, double_inline=True)
_MARKDOWN.add_render_rule("fence", lambda _, tokens, k, *__: listing(tokens[k].content))


def render(text: str) -> str:
    page = LESSON_LINK.sub(r'href="\1.html"', _MARKDOWN.render(text))
    return PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', page)


def inline(text: str) -> str:
    return _MARKDOWN.renderInline(text)


def formula(latex: str) -> str:
    return f'<span class="math inline">\\displaystyle {html.escape(latex)}</span>'


def pieces(text: str) -> list[tuple[str, str]]:
    """The kind and source of each paragraph, heading, formula and table, and each list's items."""
    lines, found = text.splitlines(), []
    for token in _MARKDOWN.parse(text):
        kind = token.type.removesuffix("_open")
        outermost = token.level == 0 and not kind.endswith("_list")
        if token.map and (outermost or (kind == "list_item" and token.level == 1)):
            found.append((kind, "\n".join(lines[slice(*token.map)]).strip()))
    return found
