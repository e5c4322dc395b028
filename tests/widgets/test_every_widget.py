import pytest
from ipywidgets import Layout

import cg_teach as ct

ARGUMENTS = {"Flipbook": [[[[0.5]]]], "Orthogonality": [ct.cg([[2]], [1])]}


@pytest.mark.parametrize("name", ct.widgets.__all__)
def test_a_widget_takes_the_usual_ipywidgets_arguments(name):
    make, arguments = getattr(ct.widgets, name), ARGUMENTS.get(name, [])
    assert make(*arguments, layout=Layout(width="50%"), tooltip="CG").layout.width == "50%"
    assert make(*arguments, layout={"width": "9em"}).layout.width == "9em"
    with pytest.raises(TypeError, match="takes no argument 'layuot'"):
        make(*arguments, layuot={})
