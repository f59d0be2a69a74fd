"""`python -m irp` is the same as `irp`."""

import sys

from irp.cli import main

if __name__ == "__main__":
    sys.exit(main())
