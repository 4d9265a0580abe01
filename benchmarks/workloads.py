"""Ordinary uses of real code: CPython's tests of six modules, and small programs on the corpus.

Each workload does its imports, and gives the jobs to profile. None opens a connection or writes a file.
"""

import copy
import importlib
import io
import json
import unittest
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

Jobs = Iterator[Callable[[], object]]

NEEDS = "asgiref jmespath markupsafe mdurl python-dateutil urllib3"
"""What the corpus imports. It is installed without its dependencies, which are not measured."""

_MARKDOWN = """\
# Stock

> A *quoted **and `nested`** remark* with [a [b] link](x) and ![an *image*](y).
> > - one
> >   1. two
> >      - three

| part | count |
|---|---|
| bolt | ~~4~~ 5 |

```python
print(f"{[n for n in range(3)]!r:>{9}}")
```
"""
_RESTRUCTURED = """\
Stock
=====

.. contents::

Parts
-----

- A *bolt*, see `Tools`_ and [#]_.

  1. A |size| nut

     term
        Its meaning.

.. note:: Mind the
   threads.

   .. warning:: :math:`\\frac{a^{2}}{\\sqrt{b}}`

Tools
~~~~~

+------+--------+
| saw  | - fine |
+------+--------+

.. [#] Steel.
.. |size| replace:: **large**
"""
_NESTED = {"name": "a", "kids": [{"name": "b", "kids": [{"name": "c", "kids": []}]}]}


def _cpython(module: str) -> Jobs:
    pending: list[Any] = [unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(module))]
    for each in pending:
        if isinstance(each, unittest.TestSuite):
            pending += each
        else:
            yield partial(unittest.TestSuite([each]).run, unittest.TestResult())


def _botocore() -> Jobs:
    from botocore import loaders, model, parsers, serialize, utils, validate

    loader = loaders.Loader()

    def round_trip(service: str, name: str, reply: bytes, **arguments: object) -> None:
        described = model.ServiceModel(loader.load_service_model(service, "service-2"))
        operation, protocol = described.operation_model(name), described.metadata["protocol"]
        skeleton = utils.ArgumentGenerator(use_member_names=True).generate_skeleton(operation.input_shape)
        arguments = arguments or skeleton
        validate.ParamValidator().validate(arguments, operation.input_shape)
        serialize.create_serializer(protocol, False).serialize_to_request(arguments, operation)
        response = {"status_code": 200, "headers": {}, "body": reply}
        parsers.create_parser(protocol).parse(response, operation.output_shape)

    item = {"a": {"L": [{"M": {"b": {"N": "1"}}}]}}
    reply = json.dumps({"Attributes": item}).encode()
    yield partial(round_trip, "dynamodb", "PutItem", reply, TableName="stock", Item=item)
    yield partial(round_trip, "ec2", "DescribeVpcs", b"<R><vpcSet><item><vpcId>v</vpcId></item></vpcSet></R>")
    yield partial(round_trip, "s3", "PutBucketTagging", b"")
    yield lambda: utils.merge_dicts({"a": {"b": {}}}, {"a": {"b": {"c": 1}}})


def _django() -> Jobs:
    import django
    from django.conf import settings

    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}
    settings.configure(
        INSTALLED_APPS=["django.contrib.contenttypes", "django.contrib.auth"], DATABASES={"default": database}
    )
    django.setup()
    from django import forms, template
    from django.contrib.auth.models import Group, User
    from django.core.management import call_command
    from django.db.models import Count, F, Q
    from django.db.models.functions import Lower
    from django.utils import html, regex_helper

    def query() -> None:
        User.objects.create(username="ann").groups.add(Group.objects.create(name="staff"))
        wanted = Q(username="ann") | ~(Q(id__gt=F("id") * 2 + 1) & Q(groups__in=Group.objects.filter(id=1)))
        users = User.objects.filter(wanted).annotate(n=Count("groups"), low=Lower("username"))
        list(users.order_by("-n").prefetch_related("groups__permissions"))
        Group.objects.all().delete()

    page = "{% for a in kids %}{% if a.name and not b or c %}{{ kids|unordered_list }}{% endif %}{% endfor %}"
    yield lambda: call_command("migrate", verbosity=0)
    yield query
    yield lambda: template.Engine().from_string(page).render(template.Context(_NESTED))
    yield lambda: forms.modelform_factory(User, fields="__all__")({"username": "bo"}).as_p()
    yield lambda: (html.strip_tags("<b><i>x</i></b>"), regex_helper.normalize(r"^a/(?P<b>(\d+))/(?:c)?$"))


def _docutils() -> Jobs:
    from docutils import core

    for writer in ("html5", "manpage", "pseudoxml", "xml"):
        yield partial(core.publish_string, _RESTRUCTURED, writer=writer)
    yield lambda: core.publish_doctree(_RESTRUCTURED).deepcopy().astext()


def _jinja2() -> Jobs:
    import jinja2

    pages = {
        "base": "{% block body %}{% macro m(x) %}{{ (x + 1) * -2 if x else [x, {1: x}] }}{% endmacro %}"
        "{{ m(2) }}{% endblock %}",
        "page": "{% extends 'base' %}{% block body %}{{ super() }}{% for a in kids recursive %}"
        "{% if not not a.kids %}{{ loop(a.kids) }}{% else %}{% include 'leaf' %}{% endif %}"
        "{% endfor %}{% endblock %}",
        "leaf": "{% set a, (b, c) = 1, (2, 3) %}{{ name|upper|default('x' ~ 2 ** 3) }}",
    }
    environment = jinja2.Environment(loader=jinja2.DictLoader(pages))
    yield lambda: environment.get_template("page").render(_NESTED)
    yield lambda: environment.parse(pages["base"]).dump()


def _markdown_it() -> Jobs:
    from markdown_it import MarkdownIt, tree

    parser = MarkdownIt().enable(["table", "strikethrough"])
    yield lambda: parser.render(_MARKDOWN)
    yield lambda: [token.as_dict() for token in parser.parse(_MARKDOWN)]
    yield lambda: (root := tree.SyntaxTreeNode(parser.parse(_MARKDOWN)), root.pretty(), list(root.walk()))


def _mpmath() -> Jobs:
    import mpmath

    yield lambda: (mpmath.gamma(-2.5), mpmath.zeta(-3.5), mpmath.besselj(2, 1.5), mpmath.fib(40))
    yield lambda: (mpmath.hyp2f1(1, 2, 3.5, -4), mpmath.erfc(-2), mpmath.polylog(2, 3), mpmath.bernoulli(20))
    yield lambda: mpmath.nstr([mpmath.chop([mpmath.expm(mpmath.eye(2)), (mpmath.mpc(1, 1e-30) ** -3,)][:1])])
    yield lambda: mpmath.quad(lambda x, y: x * y, [0, 1], [0, 1], maxdegree=2)
    yield mpmath.workdps(600)(lambda: (+mpmath.pi, +mpmath.e, mpmath.log(3)))


def _networkx() -> Jobs:
    import networkx as nx

    graph, tree = nx.petersen_graph(), nx.balanced_tree(2, 3)
    yield lambda: (list(nx.find_cliques_recursive(graph)), nx.max_weight_matching(nx.complete_graph(7)))
    yield lambda: (nx.is_isomorphic(graph, graph), nx.check_planarity(graph), nx.node_connectivity(graph))
    yield lambda: nx.from_nested_tuple(nx.to_nested_tuple(tree, 0))
    yield lambda: nx.tree_graph(nx.tree_data(nx.bfs_tree(tree, 0), 0))
    yield lambda: nx.recursive_simple_cycles(nx.complete_graph(4, nx.DiGraph))
    yield lambda: nx.parse_gml(
        nx.generate_gml(nx.Graph(graph.subgraph(range(6)).subgraph(range(4)), a=_NESTED))
    )


def _protobuf() -> Jobs:
    from google.protobuf import descriptor_pb2, json_format, struct_pb2, text_format

    message = json_format.ParseDict(_NESTED, struct_pb2.Struct())
    described = descriptor_pb2.FileDescriptorProto.FromString(struct_pb2.DESCRIPTOR.serialized_pb)
    for each in (message, described):
        yield lambda each=each: json_format.Parse(json_format.MessageToJson(each), type(each)())
        yield lambda each=each: text_format.Parse(text_format.MessageToString(each), type(each)())
        yield lambda each=each: type(each).FromString(copy.deepcopy(each).SerializeToString()) == each
    yield lambda: struct_pb2.Struct().update(_NESTED)


def _pygments() -> Jobs:
    from pygments import formatters, highlight, lexers

    texts = {"markdown": _MARKDOWN, "rst": _RESTRUCTURED, "html": "<script>f(`${1}`)</script>"}
    for name, text in (texts | {"c": "int f(int a) { return a; }"}).items():
        yield lambda name=name, text=text: highlight(
            text, lexers.get_lexer_by_name(name), formatters.HtmlFormatter()
        )


def _rich() -> Jobs:
    from rich import console, layout, markdown, panel, pretty, table, tree

    show = console.Console(file=io.StringIO(), width=60, height=20).print
    grid, root, screen = table.Table("part"), tree.Tree("root"), layout.Layout()
    root.add("branch").add(panel.Panel.fit(pretty.Pretty(_NESTED)))
    grid.add_row(panel.Panel(root))
    screen.split_row(layout.Layout(grid), layout.Layout(name="side"))
    for each in (markdown.Markdown(_MARKDOWN), grid, screen, _NESTED):
        yield partial(show, each)


def _sqlparse() -> Jobs:
    import sqlparse

    query = "select a, case when f(g(b)) > 1 then 2 end from (select * from t where c in (select 1)) x -- end"
    yield lambda: sqlparse.format(query, reindent=True, strip_comments=True, use_space_around_operators=True)
    yield lambda: sqlparse.format(query, reindent_aligned=True)
    yield lambda: [(str(each), each.get_name()) for each in sqlparse.parse(query)]


def _sympy() -> Jobs:
    import sympy

    x, y = sympy.symbols("x y")
    formula = sympy.sin(x + y) ** 2 / (1 + sympy.exp(x * (y + 1)))
    yield lambda: (str(formula), sympy.latex(formula), sympy.pretty(formula), sympy.srepr(formula))
    yield lambda: formula.diff(x).subs(y, 2).evalf(subs={x: 1})
    yield lambda: sympy.factor(sympy.expand((x + y) ** 3 * (x - 2)))
    yield lambda: (sympy.solve(x**2 - 2, x), sympy.Matrix([[x, 1], [2, y]]).det(), sympy.factorint(5040))


WORKLOADS: dict[str, Callable[[], Jobs]] = {
    name: partial(_cpython, f"test.test_{name}") for name in ("ast", "copy", "email", "json", "pprint", "re")
} | {
    "botocore": _botocore,
    "django": _django,
    "docutils": _docutils,
    "jinja2": _jinja2,
    "markdown_it": _markdown_it,
    "mpmath": _mpmath,
    "networkx": _networkx,
    "protobuf": _protobuf,
    "pygments": _pygments,
    "rich": _rich,
    "sqlparse": _sqlparse,
    "sympy": _sympy,
}
