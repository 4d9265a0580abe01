"""What a program holds of the functions that its cycle calls, and of the arguments that they forward."""

import pytest

from c1pvass_frontend.program.instructions import Call, Effect, Mark
from c1pvass_frontend.program.printing import show, show_program
from tests.frontend.lowering import lowered

CLIENT = """
import time
class Client:
    def __init__(self, limit=3):
        self.tries, self.limit = 0, limit
    def get(self, link):
        if self.tries >= self.limit:
            raise TimeoutError
        {use}
        self.get(link)
"""


def client(use, *methods):
    text = CLIENT.format(use=use).replace(
        "self.tries, self.limit = 0, limit", "self.tries = 0; self.limit = limit"
    )
    return lowered(text + "".join(f"    {each}\n" for each in methods))


@pytest.mark.parametrize("count", [1, 3, 8])
def test_any_number_of_helpers_gives_the_same_step(count):
    chain = [f"def h{each}(self): self.h{each + 1}()" for each in range(count)]
    program = client("self.h0()", *chain, f"def h{count}(self): self.tries += 1")
    assert "self.tries = self.tries + 1" in show_program(program)


def test_a_constructor_that_runs_again_resets():
    assert "self.tries = 0" in show_program(client("self.tries += 1; self.__init__()"))


def test_a_likely_helper_makes_its_writes_unknown():
    program = client(
        "self.tries += 1; link.rewind_client(self)", "def rewind_client(self, other): other.tries = 0"
    )
    assert "self.tries = ?" in show_program(program)


@pytest.mark.parametrize(("call", "written"), [("link.reset()", ["self.tries"]), ("link.send()", [])])
def test_only_a_call_that_may_reach_a_writer_may_write(call, written):
    program = client(f"self.tries += 1; {call}", "def reset(self): self.tries = 0")
    calls = [each for _, each in program.find(Effect, *program.cycle) if each.kind == "call"]
    assert [sorted(map(str, each.may_write)) for each in calls] == [written]


def test_a_sleep_in_a_helper_is_a_wait():
    program = client("self.rest()", "def rest(self): self.nap()", "def nap(self): time.sleep(1)")
    assert "wait" in [each.role for _, each in program.find(Mark)]


def test_a_constructor_default_is_an_initial_value():
    facts = {str(variable): each for variable, each in client("pass").facts.items()}
    assert (facts["self.limit"].initial.value, facts["self.limit"].is_integer) == (3, True)


@pytest.mark.parametrize(
    ("forwarder", "call", "passed"),
    [
        (
            "def again(*args, **kwargs): fetch(*args, **kwargs)",
            "again(url, tries + 1)",
            ["tries + 1", "tries"],
        ),
        (
            "def again(url, **kwargs): fetch(url, **kwargs)",
            "again(url, tries=tries + 1)",
            ["tries + 1", "tries"],
        ),
        ("def again(*args, **kwargs): fetch(*args, **kwargs)", "again(url)", ["default", "tries"]),
        ("def later(wait, f, *args): f(*args)", "later(1, fetch, url, tries + 1)", ["tries + 1"]),
        ("def later(wait, f, *args): f(*args)", "later(1, fetch, url)", ["default"]),
        ("from functools import partial", "partial(fetch, tries=tries + 1)(url)", ["tries + 1"]),
        ("", "fetch(url, **{'tries': tries + 1})", ["tries + 1"]),
    ],
)
def test_a_forwarded_counter_arrives(forwarder, call, passed):
    program = lowered(f"def fetch(url, tries=0):\n    if tries < 3: {call}\n{forwarder}")
    arguments = (
        each for _, call in program.find(Call) for each in call.arguments if str(each.parameter) == "tries"
    )
    assert [show(each.value) if each.is_given else "default" for each in arguments] == passed


def test_a_self_that_is_stored_on_another_object_is_no_longer_self():
    program = lowered("class A:\n def add(self, c): c.parent = self\n def top(self): self.parent.top()")
    assert ["self" in each.same_objects for _, each in program.find(Call)] == [False]


def test_a_likely_call_names_its_assumption():
    program = lowered("class Node:\n def size(self):\n  for child in self.children: child.size()")
    assert [each.assumption for _, each in program.find(Call)] == ["`child` is a Node"]
