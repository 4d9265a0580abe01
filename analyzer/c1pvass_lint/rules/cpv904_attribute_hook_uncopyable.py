"""`__getattr__` recurses on an object that `copy` or `pickle` has made.

Both make an object without running `__init__`, and then look for its `__setstate__`. If `__getattr__` reads
an attribute that only `__init__` sets, that lookup never ends. This is true of many proxies that nobody
copies, so the rule is off unless selected.

## Example

```python
class Proxy:
    def __init__(self, target):
        self._target = target

    def __getattr__(self, name):
        return getattr(self._target, name)
```

## Fix

Refuse the names that the hook itself needs.

```python
class Proxy:
    def __init__(self, target):
        self._target = target

    def __getattr__(self, name):
        if name == "_target":
            raise AttributeError(name)
        return getattr(self._target, name)
```
"""

from collections.abc import Iterator

from c1pvass_frontend.calls.hooks import Hook
from c1pvass_lint.defect import Defect, hook_defect


def check_hook(hook: Hook) -> Iterator[Defect]:
    if hook.cause == "copy":
        reason = f"self.{hook.attribute} is not set yet" if hook.attribute else "__setstate__ stays missing"
        yield hook_defect(hook, f"calls itself for ever under copy or pickle: {reason}")
