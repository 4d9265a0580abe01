"""`python -m c1pvass_lint`."""

import sys

from c1pvass_lint._import_path import trusted_import_path

if __name__ == "__main__":
    sys.path[:] = trusted_import_path()

    from c1pvass_lint.cli import main

    sys.exit(main())
