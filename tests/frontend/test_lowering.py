"""Small functions, and the counter programs that they become. `?(x)` is an opaque value made from `x`."""

from textwrap import dedent

from c1pvass_frontend.program.printing import show_program
from tests.frontend.lowering import lowered


def assert_lowers_to(source, dump):
    assert show_program(lowered(source)) == dedent(dump).strip()


def test_a_base_case_and_a_result():
    assert_lowers_to(
        """
        def factorial(n):
            if n == 0:
                return 1
            return n * factorial(n - 1)
        """,
        """
        factorial(n):
          0  if n == 0 then 2 else 1
          1  mark no; goto 4
          2  mark yes
          3  result = 1; goto 7
          4  t2 = factorial(n=n - 1) else 8
          5  t1 = t2
          6  result = n * t1
          7  return
          8  unwind
        """,
    )


def test_an_opaque_condition_and_a_default():
    assert_lowers_to(
        """
        def walk(node, depth=0):
            if node.left:
                walk(node.left, depth=depth + 1)
            else:
                walk(node)
        """,
        """
        walk(node, depth):
          0  operation else 11
          1  if ?(node) then 3 else 2
          2  mark no; goto 7
          3  mark yes
          4  operation else 11
          5  t2 = walk(node=?(node), depth=depth + 1) else 11
          6  t1 = t2; goto 9
          7  t4 = walk(node=node, depth=0) else 11
          8  t3 = t4
          9  result = None
         10  return
         11  unwind
        """,
    )


def test_an_assertion_with_a_chained_comparison():
    assert_lowers_to(
        """
        def climb(n):
            assert 0 <= n < 9
            climb(n + 1)
        """,
        """
        climb(n):
          0  t1 = n
          1  if 0 <= n then 2 else 4
          2  t2 = t1
          3  if n < 9 then 5 else 4
          4  mark no; goto 6
          5  mark yes; goto 7
          6  error = AssertionError; goto 11
          7  t4 = climb(n=n + 1) else 11
          8  t3 = t4
          9  result = None
         10  return
         11  unwind
        """,
    )


def test_a_method_gets_its_receiver():
    assert_lowers_to(
        """
        class Timer:
            def tick(self, n):
                self.tick(n - 1)
        """,
        """
        Timer.tick(self, n):
          0  t2 = Timer.tick(self=self, n=n - 1) else 4
          1  t1 = t2
          2  result = None
          3  return
          4  unwind
        """,
    )


def test_a_copy_is_seen_through_where_paths_have_met():
    source = """
        def walk(n, other):
            n = other if other else n
            seen = n
            if seen > 3:
                walk(n - 1, other)
        """
    assert "if 3 < n then" in show_program(lowered(source))
