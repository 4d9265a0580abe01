"""Which attribute hooks come back to themselves, and why."""

import pytest

from c1pvass_frontend.calls.graph import CallGraph
from tests.frontend.lowering import indexed

INIT = "def __init__(self): self._data = {}"
GET = "def __getattr__(self, name):"
SET = "def __setattr__(self, name, value):"


@pytest.mark.parametrize(
    ("methods", "cause"),
    [
        ([INIT, f"{GET} return self.data[name]"], "never set"),
        ([INIT, f"{GET} return self.find(name)", "def find(self, key): return self.data[key]"], "never set"),
        ([f"{GET} return getattr(self, name)"], "always"),
        ([f"{SET} self.last = value"], "always"),
        (["def __getattribute__(self, name): return self.__dict__[name]"], "always"),
        ([INIT, f"{SET} self._data[name] = value", f"{GET} return self._data[name]"], "not yet set"),
        ([INIT, f"{GET} return self._data[name]"], "copy"),
        ([INIT, f"{GET} return self._data[name]", "def __setstate__(self, state): ..."], None),
        (
            [
                INIT,
                f"{GET}\n  if name.startswith('_'): raise AttributeError(name)\n  return self._data[name]",
            ],
            None,
        ),
        ([INIT, f"{GET}\n  refuse(name)\n  return self._data[name]"], None),
        (
            [
                "def __init__(self): self.a = 1",
                f"{GET} return self.a",
                f"{SET}\n  if name == 'a': self.__dict__[name] = value",
            ],
            "copy",
        ),
        (["_data = {}", f"{GET} return self._data[name]"], None),
        ([f"{GET}\n  setattr(self, name, 1)\n  return getattr(self, name)"], None),
        ([f"{SET} super().__setattr__(name, value)"], None),
        ([f"{SET}\n  if name == 'a': self.b = value\n  else: object.__setattr__(self, name, value)"], None),
    ],
)
def test_cause(methods, cause):
    graph = CallGraph(indexed("class A:\n" + "".join(f" {each}\n" for each in methods)))
    assert [each.cause for each in graph.hooks] == [cause] * bool(cause)
