"""`--model PATH:FUNCTION`: the counter machine that stands for a function, as a model file or a picture."""

from argparse import Namespace

from c1pvass import dumps
from c1pvass_frontend.source import UnreadableSource, read_source
from c1pvass_lint.analysis import model_of
from c1pvass_lint.cli.status import CommandError, Status
from c1pvass_lint.cli.streams import write_aside, write_output
from c1pvass_lint.formats.picture import picture


def write_model(arguments: Namespace) -> Status:
    path, _, function = arguments.model.rpartition(":")
    if not path or not function:
        raise CommandError(f"--model: expected PATH:FUNCTION such as net.py:fetch, not {arguments.model!r}")
    try:
        source = read_source(path)
        exhibit = model_of(source, function, arguments.proof)
    except UnreadableSource as error:
        raise CommandError(str(error)) from None
    except LookupError as error:
        if isinstance(error, KeyError | IndexError):
            raise  # A bug, not a message for the user.
        raise CommandError(str(error)) from None
    text = picture(exhibit, function, source) if arguments.format == "dot" else dumps(exhibit.model)
    write_output(text, encoding="utf-8")
    if exhibit.question:
        write_aside(f"{exhibit.question}\n")
    return Status.CLEAN
