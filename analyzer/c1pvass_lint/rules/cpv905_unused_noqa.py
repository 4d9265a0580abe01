"""A `# noqa` names a rule that is on and reports nothing there.

The fault has been mended or has moved, and the comment would now hide a new one. A comment that names
no rule, another tool's rule, or a rule that is off in that file is not reported.

## Example

```python
def countdown(n):
    return [] if n <= 0 else [n, *countdown(n - 1)]  # noqa: CPV102
```

## Fix

Remove the rule from the comment, or the whole comment if it names no other.

```python
def countdown(n):
    return [] if n <= 0 else [n, *countdown(n - 1)]
```
"""
