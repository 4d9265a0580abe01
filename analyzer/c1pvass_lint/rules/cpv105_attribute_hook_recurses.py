"""An attribute hook comes back to itself in ordinary use.

Python calls `__getattr__` for an attribute that is missing, `__getattribute__` for every read and
`__setattr__` for every assignment, also from inside these very methods. So a hook recurses until
RecursionError if it reads an attribute that nothing sets, or that `__init__` has not set yet, or if it does
on `self` the thing that it stands for.

## Example

```python
class Settings:
    def __init__(self, values):
        self._values = values

    def __getattr__(self, name):
        return self.values[name]
```

## Fix

Read only what is set, and go round the hook with `object.__setattr__` or `super()`.

```python
class Settings:
    def __init__(self, values):
        self._values = values

    def __getattr__(self, name):
        return self._values[name]
```
"""

from collections.abc import Iterator

from c1pvass_frontend.calls.hooks import Hook
from c1pvass_lint.defect import Defect, hook_defect


def check_hook(hook: Hook) -> Iterator[Defect]:
    access = "assignment" if hook.function.name == "__setattr__" else "lookup"
    reasons = {
        "always": f"this {access} goes through it too",
        "never set": f"nothing sets self.{hook.attribute}",
        "not yet set": f"__init__() gets here before it has set self.{hook.attribute}",
    }
    if hook.cause in reasons:
        yield hook_defect(hook, f"calls itself for ever: {reasons[hook.cause]}")
