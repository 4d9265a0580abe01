"""What a run remembers of the files that imports lead to."""

from c1pvass_frontend.index import files
from c1pvass_frontend.index.files import Files, Place


def test_the_deepest_module_holds_a_name(tmp_path):
    for name in ("shop/__init__.py", "shop/tax.py", "shop/plain/rates.py", "pyproject.toml"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    shop = tmp_path / "shop"

    def locate(level, name):
        return Files().locate(str(shop), level, tuple(name.split(".")))

    assert locate(0, "shop.tax.Rate.of") == Place(str(shop / "tax.py"), ("Rate", "of"))
    assert locate(1, "plain.rates.LOW") == Place(str(shop / "plain/rates.py"), ("LOW",))
    assert locate(1, "VERSION") == locate(2, "shop.VERSION") == Place(str(shop / "__init__.py"), ("VERSION",))
    assert locate(0, "tax.Rate") is None


def test_trimming_spares_the_modules_used_last(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_MOST_INDEXED_CHARACTERS", 2 * len("a = 1\n"))
    for name in "abc":
        (tmp_path / f"{name}.py").write_text(f"{name} = 1\n")
    known = Files()
    first = {name: known.module(str(tmp_path / f"{name}.py")) for name in "abca"}
    known.trim()
    again = {name: known.module(str(tmp_path / f"{name}.py")) for name in "abc"}
    assert [name for name in "abc" if again[name] is first[name]] == ["a", "c"]
    assert [list(module.top.bindings) for module in again.values()] == [["a"], ["b"], ["c"]]
