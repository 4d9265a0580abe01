"""Exact answers about continuous pushdown VASS in one dimension (Pérez and Rao, arXiv 2402.13237).

>>> model = Model("s", ("f",), (Transition("s", "t", 5), Transition("t", "f", -2)), guards={"t": 4})
>>> print(values(model))
[2, 5)
>>> [str(step.scale) for step in reach(model, 2).run]
['4/5', '1']
"""

from typing import TYPE_CHECKING

from ._bound import Bound
from ._budget import Undecided
from ._dot import to_dot
from ._files import dumps, load
from ._model import Model, ModelError, Transition
from ._survey import survey

if TYPE_CHECKING:
    from ._questions import Answer, bound, cover, reach, values
    from ._replay import InvalidRun, replay
    from ._run import Run, Step
    from ._values import Interval, Values
else:
    # The linter starts often and only calls `survey`, so the rest is imported on first use.
    _LATER = {
        "._questions": ("Answer", "bound", "cover", "reach", "values"),
        "._replay": ("InvalidRun", "replay"),
        "._run": ("Run", "Step"),
        "._values": ("Interval", "Values"),
    }

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for module, names in _LATER.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(module, __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Answer",
    "Bound",
    "Interval",
    "InvalidRun",
    "Model",
    "ModelError",
    "Run",
    "Step",
    "Transition",
    "Undecided",
    "Values",
    "bound",
    "cover",
    "dumps",
    "load",
    "reach",
    "replay",
    "survey",
    "to_dot",
    "values",
]
