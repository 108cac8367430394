"""The command line: finds the command, and turns errors into one line and an exit code."""

import io
import os
import pkgutil
import sys
from importlib import import_module

from cyclopts import App, CycloptsError

from mwmlab.inputs.spelling import names_flags

from . import commands

# A command is the function in `commands` that has its module's name. Those modules import the
# heavy libraries inside the function, so that help is quick.
_COMMANDS = [module.name for module in pkgutil.iter_modules(commands.__path__)]

EXIT_FAILED = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141


def main(arguments: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's encoding lacks must not cost the result.
        sys.stdout.reconfigure(errors="backslashreplace")
    app = App(
        name="mwmlab",
        help="Maximum weight matching in general graphs.",
        result_action="return_int_as_exit_code_else_zero",
    )
    for name in _COMMANDS:
        app.command(getattr(import_module(f"mwmlab.commands.{name}"), name))
    # The parser would take a lone dash for an option.
    words = sys.argv[1:] if arguments is None else arguments
    words = ["<stdin>" if word == "-" else word for word in words]
    outer = names_flags.set(words[:1] in (["solve"], ["verify"], ["explain"]))
    try:
        code = app(words, exit_on_error=False, print_error=False)
        sys.stdout.flush()
        return code
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED
    except BrokenPipeError:
        # The reader, such as head, has had enough. Python would try to flush again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return EXIT_BROKEN_PIPE
    except MemoryError:
        return _complain("there is not enough memory for this graph", EXIT_BAD_INPUT)
    except CycloptsError as error:
        return _complain(" ".join(str(error).split()), EXIT_BAD_INPUT)
    except OSError as error:
        named = error.filename is not None and error.strerror
        fault = f"{error.filename}: {str(error.strerror).lower()}" if named else error
        return _complain(fault, EXIT_BAD_INPUT)
    except ValueError as error:
        from mwmlab import InfeasibleError, InputError, VerificationError

        if isinstance(error, InputError):
            return _complain(error, EXIT_BAD_INPUT)
        if isinstance(error, InfeasibleError | VerificationError):
            return _complain(error, EXIT_FAILED)
        raise
    finally:
        names_flags.reset(outer)


def _complain(error: object, code: int) -> int:
    from mwmlab.graphs.text import terminal_safe

    print(terminal_safe(f"mwmlab: error: {error}"), file=sys.stderr)
    return code
