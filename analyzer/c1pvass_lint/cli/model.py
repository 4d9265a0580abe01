"""`--model PATH:FUNCTION`: the counter machine that stands for a function, as a model file or a picture."""

import json
from argparse import Namespace
from collections.abc import Mapping

import c1pvass
from c1pvass_frontend.source import Source, UnreadableSource, read_source
from c1pvass_frontend.span import Span
from c1pvass_lint.analysis import model_of
from c1pvass_lint.cli.status import CommandError, Status
from c1pvass_lint.cli.streams import write_output

_WIDEST_LABEL = 48


def write_model(arguments: Namespace) -> Status:
    path, _, function = arguments.model.rpartition(":")
    if not path or not function:
        raise CommandError(f"--model: expected PATH:FUNCTION such as net.py:fetch, not {arguments.model!r}")
    try:
        source = read_source(path)
        relaxation = model_of(source, function)
    except UnreadableSource as error:
        raise CommandError(str(error)) from None
    except LookupError as error:
        if isinstance(error, KeyError | IndexError):
            raise  # A bug, not a message for the user.
        raise CommandError(str(error)) from None
    if arguments.format == "dot":
        text = c1pvass.to_dot(relaxation.model, _labels(relaxation.spans, source))
    else:
        text = json.dumps(relaxation.model.to_dict(), indent=2) + "\n"
    write_output(text, encoding="utf-8")
    return Status.CLEAN


def _labels(spans: Mapping[str, Span], source: Source) -> dict[str, str]:
    """Each state's source line. A state in an imported function names its file instead."""

    def label(span: Span) -> str:
        if span.path != source.path:
            return f"{span.path}:{span.line}"
        code = source.lines[span.line - 1].strip()
        return f"{span.line}: {code if len(code) <= _WIDEST_LABEL else code[:_WIDEST_LABEL] + '...'}"

    return {state: label(span) for state, span in spans.items()}
