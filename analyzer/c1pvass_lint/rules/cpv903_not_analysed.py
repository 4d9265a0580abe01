"""A recursive function or a counted loop was skipped, or hit a cap.

Silence from the other rules says nothing about such a function. The message gives the reason: it is
too long or nested too deeply, its helpers are too long, it has too many paths to tell apart, or a search
needed more steps than `search-budget` allows.

## Example

A recursive function with a chain of 900 `elif` branches.

## Fix

Raise `search-budget`, or split the function.
"""
