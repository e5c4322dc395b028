"""A Sphinx extension for paper: the print style, and the derivation as a sheet to fill in."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from cg_teach.equations import EQUATIONS
from tools.site.reasons import typeset_reason


class FillInSheet(SphinxDirective):
    """Each equation's reason and number, and a blank that holds the equation as its answer."""

    def run(self) -> list[nodes.Node]:
        sheet = nodes.container(classes=["cg-fill-in"])
        for equation in EQUATIONS:
            words = typeset_reason(equation).split("$")
            reason = [nodes.math(w, w) if k % 2 else nodes.Text(w) for k, w in enumerate(words)]
            latex = rf"\displaystyle {equation.latex}"
            sheet += nodes.container(
                "",
                nodes.paragraph("", "", *reason, classes=["cg-reason"]),
                nodes.paragraph("", f"({equation.number})", classes=["cg-number"]),
                nodes.paragraph("", "", nodes.math(latex, latex), classes=["cg-blank"]),
                classes=[f"cg-fill-{equation.kind}"],
            )
        return [sheet]


def setup(app: Sphinx) -> None:
    app.add_directive("fill-in-sheet", FillInSheet)
    app.add_css_file("print.css", priority=900)  # after the site's own styles
    app.add_js_file("print.js")
