"""The real code that the benchmarks read: the standard library and the packages of corpus.txt."""

import argparse
import sysconfig
from collections.abc import Iterator
from pathlib import Path

from c1pvass_frontend.source import Source, read_source

STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib"))

_LEFT_OUT = {"site-packages", "test", "tests", "idle_test"}


def corpus_parser(description: str | None) -> argparse.ArgumentParser:
    """A command line that starts with the corpus folder."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=_corpus_folder, help="where benchmarks/corpus.txt is installed")
    return parser


def _corpus_folder(text: str) -> Path:
    if not Path(text, "sympy").is_dir():
        install = f"pip install --no-deps --target {text} -r benchmarks/corpus.txt"
        raise argparse.ArgumentTypeError(f"{text} does not hold the corpus; run: {install}")
    return Path(text).resolve()


def python_files(folder: Path) -> list[Path]:
    """The Python files below a folder, test folders and site-packages aside."""
    return sorted(
        path for path in folder.rglob("*.py") if _LEFT_OUT.isdisjoint(path.relative_to(folder).parts)
    )


def sources(corpus: Path, only: str = "") -> Iterator[tuple[str, Source]]:
    """Each file whose name contains `only`, under a name that is the same on every machine."""
    for prefix, folder in (("stdlib/", STANDARD_LIBRARY), ("", corpus)):
        for path in python_files(folder):
            if only in (name := prefix + path.relative_to(folder).as_posix()):
                yield name, read_source(path)


def name_of(path: Path, corpus: Path) -> str | None:
    """The name that `sources` gives a file, or `None` if it leaves the file out."""
    for prefix, folder in (("", corpus), ("stdlib/", STANDARD_LIBRARY)):
        if path.is_relative_to(folder) and _LEFT_OUT.isdisjoint(path.relative_to(folder).parts):
            return prefix + path.relative_to(folder).as_posix()
    return None


def path_of(name: str, corpus: Path) -> Path:
    return STANDARD_LIBRARY / name.removeprefix("stdlib/") if name.startswith("stdlib/") else corpus / name
