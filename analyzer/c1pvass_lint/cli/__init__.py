"""The `c1pvass-lint` command.

Most runs meet no recursion and last about as long as Python takes to start, so whatever such a run does not
need is imported where it is used.
"""

from argparse import Namespace
from collections.abc import Sequence

from c1pvass_lint.cli.status import CommandError, Status
from c1pvass_lint.cli.streams import complain, output_to, prepare_streams
from c1pvass_lint.project.errors import SettingsError
from c1pvass_lint.runner.crashes import describe_crash
from c1pvass_lint.runner.memory import collect_rarely


def main(argv: Sequence[str] | None = None) -> int:
    collect_rarely()
    prepare_streams()
    try:
        return _run(argv)
    except KeyboardInterrupt:
        return Status.INTERRUPTED
    except (CommandError, SettingsError) as error:
        complain(str(error))
    except Exception as error:
        complain(describe_crash(error))
    return Status.ERROR


def _run(argv: Sequence[str] | None) -> Status:
    from c1pvass_lint.cli.arguments import parse_arguments

    arguments = parse_arguments(argv)
    with output_to(arguments.output_file):
        return _dispatch(arguments)


def _dispatch(arguments: Namespace) -> Status:
    if arguments.explain is not None:
        from c1pvass_lint.cli.explain import explain

        return explain(arguments)
    if arguments.model is not None:
        from c1pvass_lint.cli.model import write_model

        return write_model(arguments)
    if arguments.server:
        from c1pvass_lint.cli.serve import serve

        return serve(arguments)
    from c1pvass_lint.cli.lint import diff, lint, show_files

    if arguments.diff:
        return diff(arguments)
    return show_files(arguments) if arguments.show_files else lint(arguments)
