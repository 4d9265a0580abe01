"""`--explain`: a rule's page."""

import sys
from argparse import Namespace

from c1pvass_lint.cli.status import Status
from c1pvass_lint.cli.streams import write_output
from c1pvass_lint.cli.terminal import wants_colour
from c1pvass_lint.formats.pages import manual, page
from c1pvass_lint.project.choices import code_prefix
from c1pvass_lint.rules import RULES

_WIDEST = 100


def explain(arguments: Namespace) -> Status:
    if arguments.explain.lower() == "all":
        markdown = manual()
    else:
        prefix = code_prefix(arguments.explain)
        markdown = "\n".join(page(rule) for code, rule in RULES.items() if code.startswith(prefix))
    write_output(_typeset(markdown) if wants_colour(sys.stdout, arguments.color) else markdown)
    return Status.CLEAN


def _typeset(markdown: str) -> str:
    from rich.console import Console
    from rich.markdown import Markdown

    console = Console(force_terminal=True, no_color=False)
    with console.capture() as captured:
        console.print(Markdown(markdown, code_theme="ansi_dark"), width=min(console.width, _WIDEST))
    return captured.get()
