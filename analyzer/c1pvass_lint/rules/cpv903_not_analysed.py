"""A recursive function was skipped, or ran out of budget.

Silence from the other rules says nothing about such a function. The message gives the reason: it is
too long or nested too deeply, or a search needed more steps than `search-budget` allows.

## Example

A recursive function with a chain of 900 `elif` branches.

## Fix

Raise `search-budget`, or split the function.
"""
