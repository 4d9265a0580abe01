"""Fixes for findings that have one evident repair.

A fixer reads only the finding and the syntax, and proposes a few repairs. `proof` analyses the result of
each, and picks. So a fixer may guess, and needs no analysis of its own.
"""
