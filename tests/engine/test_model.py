"""Making, reading, writing and drawing models."""

import json
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from c1pvass import Model, ModelError, Transition, dumps, load, to_dot, values
from c1pvass._numbers import format_integer, parse_integer
from tests.engine.support import line

DATA = {
    "initial": "s0",
    "final": ["f"],
    "guards": {"s1": 2},
    "transitions": [
        {"from": "s0", "to": "s1", "update": 2, "push": "a"},
        {"from": "s1", "to": "f", "update": -1, "pop": "a"},
        {"from": "f", "to": "é"},
    ],
}
MODEL = Model.from_dict(DATA)


def with_transition(**fields):
    return {**DATA, "transitions": [DATA["transitions"][0], {"from": "a", "to": "b", **fields}]}


def test_round_trip():
    assert MODEL.transitions[1] == Transition("s1", "f", -1, pop="a")
    assert MODEL.states == ("s0", "s1", "f", "é")
    assert MODEL.to_dict() == DATA == json.loads(dumps(MODEL))


def test_a_model_keeps_its_own_copies():
    guards, final = {"s": 1}, ["s"]
    model = Model("s", final, [], guards)
    guards["s"] = -1
    final.clear()
    assert {model} == {Model("s", ("s",), (), {"s": 1})}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([], "model: expected an object, got a list"),
        ({**DATA, "gaurds": {}}, "model: unknown key 'gaurds'"),
        ({"initial": "s", "transitions": []}, "model: missing key 'final'"),
        ({**DATA, "initial": 0}, "initial: expected a string, got 0"),
        ({**DATA, "final": "f"}, "final: expected a list, got 'f'"),
        ({**DATA, "final": [None]}, "final[0]: expected a string, got null"),
        ({**DATA, "guards": []}, "guards: expected an object, got a list"),
        ({**DATA, "guards": {"f": "2"}}, "guards['f']: expected an integer, got '2'"),
        ({**DATA, "guards": {"f": -(10**5000)}}, "guards['f']: expected 0 or more"),
        ({**DATA, "transitions": {}}, "transitions: expected a list, got an object"),
        ({**DATA, "transitions": [3]}, "transitions[0]: expected an object, got 3"),
        ({**DATA, "transitions": [{"from": "s"}]}, "transitions[0]: missing key 'to'"),
        (with_transition(updte=1), "transitions[1]: unknown key 'updte'"),
        (with_transition(update=1.5), "transitions[1].update: expected an integer, got 1.5"),
        (with_transition(update=True), "transitions[1].update: expected an integer, got true"),
        (with_transition(push=["a"]), "transitions[1].push: expected a string, got a list"),
        (with_transition(push="a", pop="a"), "transitions[1]: has both 'push' and 'pop'"),
    ],
)
def test_a_malformed_model_names_the_field(data, message):
    with pytest.raises(ModelError) as raised:
        Model.from_dict(data)
    assert str(raised.value).startswith(message)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_as_editors_save_them(tmp_path, encoding):
    path = tmp_path / "my model.json"
    path.write_bytes(json.dumps(DATA, indent=2, ensure_ascii=False).replace("\n", "\r\n").encode(encoding))
    assert load(path) == MODEL


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not JSON: Expecting value (line 1, column 1)"),
        (b'{\n"initial" "s"}', "(line 2, column 11)"),
        (b'{"initial": "\xe9"}', "not UTF-8 text: bad byte at offset 13"),
        (b'{"final": [], "final": []}', "key 'final' appears twice"),
        (b"[" * 200_000, "nested too deeply"),
    ],
    ids=["empty", "syntax", "encoding", "duplicate", "deep"],
)
def test_a_bad_file_names_the_cause(tmp_path, content, message):
    (tmp_path / "model.json").write_bytes(content)
    with pytest.raises(ModelError) as raised:
        load(tmp_path / "model.json")
    assert message in str(raised.value)


def test_integers_past_the_digit_limit(tmp_path):
    model, digits = line((10**9000 + 7, 10**9000), -(10**9000)), "1" + "0" * 8999 + "7"
    (tmp_path / "model.json").write_text(dumps(model))
    assert load(tmp_path / "model.json") == model
    assert str(values(model)) == f"[0, {digits})"
    assert digits in to_dot(model).replace('" + "', "")


@pytest.mark.parametrize("number", [0, -1, 10**600 - 1, 10**600, -(10**1300), 7**4000], ids=range(6))
def test_decimal_text_agrees_with_python(number):
    assert format_integer(number) == str(number)
    assert parse_integer(str(number)) == number


def test_dot_shows_guards_updates_and_the_stack():
    dot = to_dot(MODEL, {"s1": "line 3\nn >= 2"})
    assert 'n1 [label="s1\\n>= 2\\nline 3\\nn >= 2"];' in dot
    assert 'n2 [label="f", peripheries=2];' in dot
    assert 'n0 -> n1 [label="+2\\npush a"];' in dot
    assert 'n1 -> n2 [label="-1\\npop a"];' in dot


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_shows_names_as_they_are():
    names = ['a"]; x -> y', "\\N\\", "<b>&lt;</b>", "start", "é∪"]
    model = Model(names[0], (), tuple(Transition(names[0], name, push="\x1b\n") for name in names))
    dot = to_dot(model, {"start": '"\\l'}).encode()
    svg = ElementTree.fromstring(subprocess.check_output(["dot", "-Tsvg"], input=dot))
    shown = {text.text for text in svg.iter("{http://www.w3.org/2000/svg}text")}
    assert shown == {*names, '"\\l', "push \\x1b\\n"}
