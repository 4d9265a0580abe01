"""Exact answers about continuous pushdown VASS in one dimension (Pérez and Rao, arXiv 2402.13237)."""

from ._bound import Bound
from ._budget import Undecided
from ._dot import to_dot
from ._files import dumps, load
from ._model import Model, ModelError, Transition
from ._survey import survey

__all__ = ["Bound", "Model", "ModelError", "Transition", "Undecided", "dumps", "load", "survey", "to_dot"]
