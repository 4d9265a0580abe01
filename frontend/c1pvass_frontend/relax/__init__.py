"""Relax a counter program into a C1PVASS for one of its counters.

For every run of the program, the model has a run through the same nodes whose counter is at least
as high. So the model's "never" and "at most" are proofs about the program; its "can" is not.
"""

from c1pvass_frontend.relax.relaxation import Relaxation, Root, View
from c1pvass_frontend.relax.unfold import relax

__all__ = ["Relaxation", "Root", "View", "relax"]
