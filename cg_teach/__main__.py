"""``python -m cg_teach`` is the ``cg-teach`` command."""

import sys

from ._cli import main

sys.exit(main())
