"""Work out what each parameter of a student's CG is for, from its name and its default."""

import inspect
import re
from collections.abc import Callable
from inspect import Parameter
from numbers import Real
from typing import Any

from cg_teach.exercises._feedback import quote, wrong
from cg_teach.exercises._running import Stopped

# Sought in order, in a name without its capitals and underscores. Sure signs come first.
_NAMES = [
    ("other", r"verbos|print|callback|debug|plot|show|disp|^log|^return|^store|hist|restart|true"),
    ("A", r"^a$|^mat(rix)?a$|^amat"),
    ("b", r"^b$|rhs|^(vec(tor)?|mat)b$|^bvec"),
    ("M", r"^m$|^minv|precon"),
    ("x0", r"^[xuvwyz](0|o|zero)$|guess|init|start|^xin?$"),
    ("tol", r"tol|(?<!st)eps|ε|thresh|^prec(ision)?$|accura|delta|err|resid|crit"),
    ("steps", r"^steps$|max.*(it|step)|(it|step).*max|^[ikn]max$|^max[ikn]?$"),
    ("steps", r"iter|steps|^n(um)?(it|step)s?$|^its?$|limit|count|epochs|times|loops|rounds"),
    ("x0", r"^x(k|n|old|vec|cur+)?$|^vecx$"),
    ("steps", r"^[nk]$"),
    ("size", r"^n$|size|^dim"),
]
_MANY = {"other", "tol"}  # the roles that several parameters may share
_STAND_INS = {"tol": 1e-10, "other": None}


class Signature:
    """Parameters with no telling name take what is left, in the order of the exercise."""

    def __init__(self, function: Callable[..., Any], order: tuple[str, ...]) -> None:
        self.parameters = _parameters(function, order)
        self.roles: dict[str, str] = {}
        for role, pattern in _NAMES:
            for p in self._unknown():
                is_free = role in _MANY or (role not in self and role in (*order, "size"))
                if is_free and re.search(pattern, p.name.lower().replace("_", "")):
                    self._assign(p, role)
        for p in self._unknown():
            for role in [role for role in order if role not in self]:
                if self._assign(p, role):
                    break
        self._require(order)

    def __contains__(self, role: str) -> bool:
        return role in self.roles.values()

    def name(self, role: str) -> str:
        return next(name for name in self.roles if self.roles[name] == role)

    def arguments(self, values: dict[str, Any]) -> tuple[list[Any], dict[str, Any]]:
        """The values, placed by their roles. Whatever else has a default keeps it."""
        positional, named = [], {}
        for p in self.parameters:
            role = self.roles.get(p.name, "other")
            own = _STAND_INS.get(role) if p.default is p.empty else p.default
            if p.kind is p.KEYWORD_ONLY:
                named[p.name] = values.get(role, own)
            else:
                positional.append(values.get(role, own))
        return positional, named

    def _unknown(self) -> list[Parameter]:
        return [p for p in self.parameters if p.name not in self.roles]

    def _assign(self, p: Parameter, role: str) -> bool:
        if p.default is p.empty or p.default is None or role in _MANY:
            fits = True
        elif isinstance(p.default, Real):
            is_count = not isinstance(p.default, bool) and not 0 < float(p.default) < 1
            fits = is_count if role in ("steps", "size") else role == "x0" and p.default == 0
        else:
            fits = role not in ("steps", "size") and not isinstance(p.default, str)
        if fits:
            self.roles[p.name] = role
        return fits

    def _require(self, order: tuple[str, ...]) -> None:
        remedy = f"Begin with `def my_{'pcg' if 'M' in order else 'cg'}({', '.join(order)}):`."
        for role in order:
            if role not in (*self.roles.values(), "x0", "steps"):
                raise Stopped(wrong(f"Your function has no argument for {role}.", remedy))
        for p in self._unknown():
            if p.default is p.empty:
                what = f"The checker cannot tell what to pass for {quote(p.name)}."
                raise Stopped(wrong(what, "Give it a default value, or leave it out."))


def _parameters(function: Callable[..., Any], order: tuple[str, ...]) -> list[Parameter]:
    usual = [Parameter(role, Parameter.POSITIONAL_ONLY) for role in order]
    try:
        found = list(inspect.signature(function).parameters.values())
    except ValueError:  # a built-in function need not have a signature
        return usual
    if any(p.kind is p.VAR_POSITIONAL for p in found[: len(order) - 1]):
        return usual
    return [p for p in found if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
