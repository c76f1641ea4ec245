"""The `stillplot` command, which runs in the extension so that a wheel holds the library only once."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler would only note a Ctrl-C, and act on it when the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["stillplot", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
