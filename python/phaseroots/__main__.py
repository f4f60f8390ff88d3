"""`python -m phaseroots`: the same as the `phaseroots` command."""

import sys

from phaseroots._cli import main

if __name__ == "__main__":
    sys.exit(main())
