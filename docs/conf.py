"""Sphinx's settings. Build with `make site`, which first runs the lessons and gathers the pages."""

import cg_teach

project = html_title = "The Conjugate Gradient Method"
release = cg_teach.__version__
language = "en"

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.githubpages",
    "sphinx-mathjax-offline",
    "tools.site.exercises",
    "tools.site.handouts",
    "tools.site.pages",
    "tools.site.reference",
]
include_patterns = ["*.md", "notebooks/*.ipynb"]
# Dashes only: a message that says keep="scalars" must keep its straight quotes.
smartquotes_action = "D"
highlight_language = "none"

myst_enable_extensions = ["attrs_block", "dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
# formulas.js starts MathJax, and typesets a little at a time, so that a widget can be dragged.
mathjax_options = {"type": "cg-later"}
mathjax3_config = {"options": {"enableMenu": False}, "startup": {"typeset": False}}

nb_execution_mode = "off"
nb_output_stderr = "error"
nb_render_markdown_format = "myst"
# Show a widget's self-contained form, and fetch no widget manager from the network.
nb_mime_priority_overrides = [("html", "text/html", 0)]
nb_ipywidgets_js: dict[str, dict] = {}

autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": False,
    "use_fullscreen_button": False,
    "navbar_persistent": [],
    "footer_content_items": [],
    # Only the manual lists its sections. Elsewhere the pictures need the width.
    "secondary_sidebar_items": {"*": ["page-toc"], "index": [], "cheat-sheet": []},
    "navigation_with_keys": False,
    "toc_title": "On this page",
    "show_toc_level": 2,
    "pygments_light_style": "github-light-high-contrast",
    "pygments_dark_style": "github-dark-high-contrast",
}
html_context = {"default_mode": "auto"}
templates_path = ["_templates"]
html_static_path = ["_static"]
html_css_files = ["site.css", "maths.css", "cheat-sheet.css"]
html_js_files = ["formulas.js", "mentions.js", "download.js"]
html_favicon = "_static/icon.svg"
html_copy_source = False
html_use_index = html_domain_indices = False
# A summary is fetched from its page, which a browser forbids under file://.
html_show_search_summary = False
