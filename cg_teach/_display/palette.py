"""One colour for each idea, shared by widgets, plots and figures.

The hues are Okabe and Ito's, which colour-blind readers can tell apart.
"""

LIGHT = {"x": "#0072b2", "r": "#c85200", "d": "#00845f", "steepest": "#b0558c"}
DARK = {"x": "#56b4e9", "r": "#ff9548", "d": "#2fd0a0", "steepest": "#e59bc6"}
