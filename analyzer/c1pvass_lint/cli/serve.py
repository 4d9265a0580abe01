"""`--server`."""

import logging
import signal
import sys
from argparse import Namespace
from functools import partial

from c1pvass_lint.cli.arguments import settings_finder
from c1pvass_lint.cli.status import CommandError, Status
from c1pvass_lint.server.document import Setup
from c1pvass_lint.server.session import Session


def serve(arguments: Namespace) -> Status:
    settings_finder(arguments)  # A wrong flag stays wrong, so say so at once.
    if sys.stdin is None or sys.stdout is None:
        raise CommandError("--server needs standard input and output, and one of them is closed")
    # The editor is told of a message that makes no sense. pygls would also log a traceback.
    logging.getLogger("pygls").addHandler(logging.NullHandler())
    # After a KeyboardInterrupt, pygls would wait for its thread that is reading the input.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    session = Session(Setup(partial(settings_finder, arguments), "none" if arguments.disable_noqa else "all"))
    session.start_io()
    return Status.CLEAN if session.is_shut_down else Status.ABANDONED
