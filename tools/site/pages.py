"""A Sphinx extension: the paper's equation numbers as links, lists of equations, widgets."""

import json
import re
from collections.abc import Iterator
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import cg_teach as ct
from cg_teach._display import palette
from cg_teach.equations import EQUATIONS

TAG = re.compile(r"\s*\\tag\{(\d+)\}")
# "(9)", but neither f(9) nor (1)(2) nor a volume's 49(6).
MENTION = re.compile(r"(?<![\w)\]√^])\(([1-9]\d?)\)(?![\w(])")
NOT_PROSE = (
    nodes.FixedTextElement,  # blocks of code, mathematics and HTML
    nodes.literal,
    nodes.math,
    nodes.title,
    nodes.reference,
    addnodes.pending_xref,
    addnodes.desc_signature,
)


def mentions(text: str, before: str = "") -> Iterator[re.Match[str]]:
    """The equation numbers in a piece of prose that directly follows the text `before`."""
    for match in MENTION.finditer(text):
        attached = match.start() == 0 and not MENTION.search(before[-1:] + match[0])
        if int(match[1]) <= len(EQUATIONS) and not attached:
            yield match


def _link(number: int) -> nodes.Element:
    words = nodes.inline("", f"({number})")
    target = {"refdomain": "std", "reftype": "ref", "reftarget": f"equation-{number}"}
    return addnodes.pending_xref("", words, refexplicit=True, refwarn=True, **target)


def _numbered(latex: str, label: nodes.Element) -> nodes.Element:
    """The number stands beside the formula, so it stays in view when a wide one scrolls."""
    formula = nodes.math_block(latex, latex, nowrap=False, number=None)
    return nodes.container("", formula, nodes.paragraph("", "", label), classes=["cg-equation"])


def anchor_equations(app: Sphinx, doctree: nodes.document) -> None:
    """Make each equation that a lesson tags the target of the links to its number."""
    for block in list(doctree.findall(nodes.math_block)):
        if tag := TAG.search(block.astext()):
            name = f"equation-{tag[1]}"
            row = _numbered(TAG.sub("", block.astext()), nodes.inline("", f"({tag[1]})"))
            block.replace_self(row)
            row["ids"].append(name)
            app.env.domains.standard_domain.note_hyperlink_target(name, app.env.docname, name)


def link_mentions(app: Sphinx, doctree: nodes.document) -> None:
    for text in list(doctree.findall(nodes.Text)):
        if not _is_prose(text):
            continue
        place = next(i for i, sibling in enumerate(text.parent.children) if sibling is text)
        before = text.parent[place - 1].astext() if place else ""
        pieces: list[nodes.Node] = []
        end = 0
        for match in mentions(text, before):
            pieces += [nodes.Text(text[end : match.start()]), _link(int(match[1]))]
            end = match.end()
        if pieces:
            text.parent[place : place + 1] = [*pieces, nodes.Text(text[end:])]


def _is_prose(node: nodes.Node) -> bool:
    if isinstance(node, NOT_PROSE):
        return False
    if isinstance(node, nodes.Element) and "cg-equation" in node["classes"]:
        return False
    return node.parent is None or _is_prose(node.parent)


def keep_punctuation(app: Sphinx, doctree: nodes.document) -> None:
    """A browser would otherwise start a line with the comma that follows a formula."""
    for formula in list(doctree.findall(nodes.math)):
        after = formula.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.Text) and after.startswith(tuple(',.:;?)"')):
            place = formula.parent.index(formula)
            pair = nodes.inline("", "", formula.deepcopy(), nodes.Text(after[0]))
            pair["classes"].append("cg-unbroken")
            formula.parent[place : place + 2] = [pair, nodes.Text(after[1:])]


def mark_mentions(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """A number that stands beside its own equation has nothing more to show."""
    for link in doctree.findall(nodes.reference):
        target = link.get("refuri", link.get("refid", ""))
        if re.search(r"(?:^|#)equation-\d+$", target) and _is_prose(link.parent):
            link["classes"].append("cg-mention")


def add_equations(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Give mentions.js each equation, and the way to it from this page."""
    if not re.search(r'class="[^"]*\bcg-(mention|answer)\b', context.get("body", "")):
        return
    table = {}
    for equation in EQUATIONS:
        name = f"equation-{equation.number}"
        if home := app.env.domains.standard_domain.anonlabels.get(name):
            href = f"{app.builder.get_relative_uri(page, home[0])}#{name}"
            place = app.env.titles[home[0]].astext()
            table[equation.number] = {"latex": equation.latex, "href": href, "place": place}
    app.add_js_file(None, body=json.dumps(table), type="application/json", id="cg-equations")
    context["has_maths_elements"] = True


def write_palette(app: Sphinx) -> None:
    """The pictures' colours, for the prose. docs/_templates/layout.html links the file."""
    rules = []
    for theme, colours in [("light", palette.LIGHT), ("dark", palette.DARK)]:
        variables = "".join(f"--site-{name}: {colours[name]}; " for name in "xrd")
        rules.append(f'html[data-theme="{theme}"] {{ {variables}}}\n')
    (app.outdir / "_static").mkdir(parents=True, exist_ok=True)
    (app.outdir / "_static" / "palette.css").write_text("".join(rules))


class Equations(SphinxDirective):
    """List the equations with the given numbers, or all of them."""

    optional_arguments = len(EQUATIONS)

    def run(self) -> list[nodes.Node]:
        listing = nodes.container(classes=["cg-equations"])
        for equation in [ct.equation(int(number)) for number in self.arguments] or EQUATIONS:
            listing += _numbered(equation.latex, _link(equation.number))
            listing[-1]["classes"].append(f"cg-{equation.kind}")
        return [listing]


class Explorer(SphinxDirective):
    """The live Explorer on Shewchuk's system, solved, with the given layers."""

    optional_arguments = 7

    def run(self) -> list[nodes.Node]:
        explorer = ct.widgets.Explorer(*ct.problems.shewchuk(), layers=self.arguments)
        explorer.step = explorer.trace.steps
        return [nodes.raw("", explorer._html(), format="html")]


class Explorer3D(SphinxDirective):
    """The live Explorer3D, at the given step."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        explorer = ct.widgets.Explorer3D(step=int(self.arguments[0]))
        return [nodes.raw("", explorer._html(), format="html")]


def setup(app: Sphinx) -> None:
    app.add_directive("equations", Equations)
    app.add_directive("explorer", Explorer)
    app.add_directive("explorer-3d", Explorer3D)
    app.connect("builder-inited", write_palette)
    app.connect("doctree-read", anchor_equations)
    app.connect("doctree-read", link_mentions)
    app.connect("doctree-read", keep_punctuation)
    app.connect("doctree-resolved", mark_mentions)
    app.connect("html-page-context", add_equations, priority=400)  # before MathJax's
