"""What is known of the builtins and the standard library. Functions go by what their import resolves to."""

import builtins
import collections
import io
import re


def _words(text: str, prefix: str = "") -> frozenset[str]:
    return frozenset(prefix + word for word in text.split())


def _methods(*classes: type) -> frozenset[str]:
    return frozenset(name for cls in classes for name in dir(cls) if not name.startswith("_"))


BUILTINS = frozenset(vars(builtins))
EXCEPTIONS = frozenset(
    name
    for name, value in vars(builtins).items()
    if isinstance(value, type) and issubclass(value, BaseException)
)

SCALAR_MAKERS = _words(
    "str repr ascii format chr ord bin hex oct bytes int float complex bool len hash id range isinstance "
    "issubclass hasattr callable input"
)
SCALAR_MODULES = _words(
    "math. cmath. html. os.path. time. unicodedata. textwrap. binascii. base64. struct. stat."
)
"""Their functions take and give numbers and strings."""
CONTAINER_MAKERS = _words("list tuple set frozenset dict sorted bytearray enumerate zip reversed") | _words(
    "deque OrderedDict defaultdict Counter", "collections."
)
COPIERS = _words("list tuple set frozenset dict sorted reversed iter copy.copy")
OPENERS = _words("ast.iter_child_nodes typing.get_args")
OPENING_METHODS = _words(
    "__subclasses__ children get_children getchildren getChildren iterchildren get_payload iter_parts"
)
"""They give a container of the parts of their argument, or of their object."""
PICKERS = _words("min max next")
INERT_MAKERS = _words(
    "open re.compile logging.getLogger io.StringIO io.BytesIO pathlib.Path threading.Lock threading.RLock "
    "object"
)
"""They make objects that hold no callbacks."""

INERT = _words("isinstance issubclass id type callable range slice super object vars") | {
    "typing.cast",
    "functools.partial",
    "functools.wraps",
    "operator.methodcaller",
}
"""They run no code of what they are given."""
PURE = (
    INERT
    | (SCALAR_MAKERS - {"input"})
    | _words("abs divmod enumerate max min round zip getattr reversed iter pow")
    | _words("list tuple set frozenset dict sorted sum any all")
    | EXCEPTIONS
)
"""They run none of the project's code, special methods and the functions that they are handed aside."""

MESSAGES = _words(
    "print time.sleep asyncio.sleep trio.sleep anyio.sleep gevent.sleep warnings.warn"
) | _words(
    "sys.stdout.write sys.stderr.write sys.stdout.flush sys.stderr.flush traceback.print_exc pprint.pprint"
)
LOG_METHODS = _words("log debug info warn warning error exception critical trace success")
GIVING_UP = re.compile(r"_?(abort|die|fail|fatal|exit|quit|panic|give_up|raise_if)(_|$)")
"""The names of unknown functions that are meant not to return."""

PROMPTS = _words("input raw_input getpass.getpass click.prompt click.confirm sys.stdin.readline")
CLOCKS = _words("time time_ns monotonic monotonic_ns perf_counter now utcnow")
READINGS = _words("listdir scandir readlink iterdir glob iglob rglob urlopen request recv fetch json")
NETWORK = ("requests.", "httpx.", "urllib.request.", "aiohttp.")
CONNECTIONS = re.compile(r"(?:^|_)(?:client|api|session|s?ftp|http|sock(?:et)?|conn(?:ection)?)$")
"""What such a function, or a method of such an object, gives comes from a disk or a network."""
CHANCE = ("random.", "secrets.", "uuid.", "numpy.random.")

TEXT_METHODS = _methods(str, bytes) - _words(
    "count index find join replace format encode decode split translate center title partition hex"
)
"""Of whatever has one of these, it is safe to assume that it is a string."""
READERS = _methods(str, bytes, tuple, frozenset, int, float) | _words("get keys values items")
REMOVERS = _words("remove discard pop popitem popleft clear difference_update intersection_update")
ADDERS = _words("append appendleft extend extendleft insert add update setdefault")
PUSHERS = _words("heappush heappushpop heapreplace insort insort_left insort_right")
"""They add to their first argument."""
RESIZERS = REMOVERS | ADDERS
BUILTIN_METHODS = _methods(str, bytes, list, dict, set, int, float, collections.deque)

COMMON_METHODS = (
    BUILTIN_METHODS
    | _methods(io.TextIOWrapper, io.BufferedReader, re.Pattern, re.Match)
    | LOG_METHODS
    | _words(
        "open send sendall recv connect disconnect bind listen accept_connection shutdown start stop run "
        "wait notify acquire release set reset put post patch delete head request execute commit rollback "
        "cursor fetch save load loads dump dumps cancel result done submit exists resolve mkdir unlink "
        "kill terminate poll register unregister login logout refresh filter all first next abort throw "
        "destroy configure json text"
    )
)
"""Methods that classes outside any project have too, so that the name tells nothing of the receiver."""

ITEM_CALLERS = _words("map filter") | _words("filterfalse takewhile dropwhile", "itertools.")
"""They call their first argument on the items of the others."""
KEY_CALLERS = _words("sorted min max itertools.groupby")
CALLERS = _words("functools.reduce itertools.starmap itertools.accumulate re.sub re.subn operator.call")
CALLING_METHODS = _words("sub subn sort map apply applymap applyfunc transform each")
"""Methods that, on most classes that have them, call a function that they are handed before they return."""


def is_protocol(method: str) -> bool:
    """Whether a method's name is long and rare enough to mean the same throughout a project."""
    return "_" in method.strip("_") and method not in COMMON_METHODS and not hasattr(type, method)
