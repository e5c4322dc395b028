"""After Run All, any cell can be run again, and gives what it gave before."""

import ast
import random
import re

from IPython.core.inputtransformer2 import TransformerManager
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from tests.notebooks.lessons import each_lesson, read
from tools.refresh_notebooks import ADDRESS, drop_live_forms

SCOPES = (ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def sources(path):
    return [cell.source for cell in read(path).cells if cell.cell_type == "code"]


def assigned(node):
    """The global names that a piece of code gives a value."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        return {node.id}
    children = [] if isinstance(node, SCOPES) else ast.iter_child_nodes(node)
    return set().union(*map(assigned, children))


def borrowed(tree):
    """The global names that a cell reads without having set them itself."""
    known, found = set(), set()
    for statement in tree.body:
        nodes = list(ast.walk(statement))
        names = [node for node in nodes if isinstance(node, ast.Name)]
        loaded = {name.id for name in names if isinstance(name.ctx, ast.Load)}
        stored = {name.id for name in names if isinstance(name.ctx, ast.Store)}
        local = stored | {node.arg for node in nodes if isinstance(node, ast.arg)}
        if isinstance(statement, ast.Assign):  # x = x + 1 reads the old x
            local -= assigned(statement)
        if isinstance(statement, ast.AugAssign):
            loaded, local = loaded | stored, set()
        found |= loaded - local - known
        known |= assigned(statement)
    return found


@each_lesson()
def test_no_cell_changes_a_value_that_another_reads(path):
    trees = [ast.parse(TransformerManager().transform_cell(code)) for code in sources(path)]
    shared = set().union(*map(borrowed, trees))
    assert not [name for name in sorted(shared) if sum(name in assigned(t) for t in trees) > 1]


def compared(cell):
    """What nbval compares: all but the pictures, a widget's live forms, and addresses."""
    for output in cell.outputs:
        drop_live_forms(output)
    forms = [output.get("data", {"text": output.get("text")}) for output in cell.outputs]
    return [
        {form: re.sub(ADDRESS, "", str(text)) for form, text in data.items() if "image" not in form}
        for data in forms
    ]


@each_lesson()
def test_every_cell_gives_the_same_when_run_again_in_another_order(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = sources(path)
    backwards = list(range(len(code)))[::-1]
    # Going backwards meets stale values; the first cells again, then any, meet lost ones.
    order = [*backwards, *random.Random(0).sample(backwards, len(code) // 3)]
    notebook = new_notebook(cells=[new_code_cell(text) for text in code + [code[k] for k in order]])
    NotebookClient(notebook, kernel_name="python3", timeout=120, coalesce_streams=True).execute()
    for k, again in zip(order, notebook.cells[len(code) :], strict=True):
        assert compared(again) == compared(notebook.cells[k]), code[k]
