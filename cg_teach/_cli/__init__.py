"""The ``cg-teach`` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from cg_teach import __version__
from cg_teach._run.advice import in_shell

from . import lab, solve, spelling
from .outcome import printable

BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows code page has no α or ‖.
            stream.reconfigure(errors=spelling.ERRORS)
    parser = _parser()
    options, others = parser.parse_known_args(argv)
    if others and options.command != "lab":
        parser.error(f"unrecognised arguments: {' '.join(others)}")
    try:
        if options.command == "lab":
            return lab.run_lab(options.fresh, others)
        if options.command == "copy":
            return lab.run_copy(options.fresh, options.folder)
        with in_shell():
            return solve.run(options)
    except KeyboardInterrupt:
        return _fail("interrupted.", INTERRUPTED)
    except BrokenPipeError:  # As after "| head". Python would complain again on its last flush.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except MemoryError:
        return _fail("out of memory. Try --keep scalars, or a smaller matrix.")
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except ValueError as error:
        return _fail(str(error))


def _fail(message: str, code: int = BAD_INPUT) -> int:
    print(f"cg-teach: {printable(message)}", file=sys.stderr)
    return code


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="cg-teach", description="An interactive course on the Conjugate Gradient method."
    )
    parser.add_argument("--version", action="version", version=f"cg-teach {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    lab.add_commands(commands)
    solve.add_command(commands)
    return parser
