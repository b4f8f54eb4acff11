"""`python -m quaksmt`."""

import sys

from quaksmt.cli import main

if __name__ == "__main__":
    sys.exit(main())
