"""The `orthant` command, which the extension contains."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler would only take note of a Ctrl-C that comes while the command waits for its input.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["orthant", *sys.argv[1:]])
