"""Entry point: finds the subcommand and turns bad input into exit status 2."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence

import hazardtree
from hazardtree.model.faults import InputError

REFUSED = 2
INTERRUPTED = 130

# Each is a module of this package with `add_arguments(parser)` and `run(options) -> int`.
# Only the one that is called gets imported, so `analyze` never waits for Django.
COMMANDS = {
    "analyze": "analyse a model; needs no server",
    "convert": "write a model in another format",
    "verify": "check the download of an issued report; needs no server",
    "serve": "run the web server, the workers and the embedded services",
    "token": "print a new API token, and create the user if need be",
    "sign-in": "print a one-time link that signs an administrator in",
    "backup": "write all stored data to a file",
    "restore": "bring stored data back from a backup",
}


def main(arguments: Sequence[str] | None = None) -> int:
    # Each process is meant to use one core; spinning BLAS threads only slow small products down.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = argparse.ArgumentParser(prog="hazardtree", description=hazardtree.__doc__)
    parser.add_argument("--version", action="version", version=hazardtree.__version__)
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in arguments[:1]:
            module = importlib.import_module(f"cli.{name.replace('-', '_')}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    try:
        return int(options.run(options))
    except InputError as error:
        print(error, file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return INTERRUPTED
