"""The paper's equations, checked on numbers and proved on symbols."""
