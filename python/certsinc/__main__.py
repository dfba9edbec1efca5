"""The `certsinc` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on this process's arguments, and gives its exit code."""
    # Ctrl-C ends the process, as it ends the program that cargo installs.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["certsinc", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
