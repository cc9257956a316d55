"""`hazardtree token`: prints a new API token, and creates the user if need be."""

import argparse

from config import setup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="a user name; a new user has no password")
    setup.add_data_dir(parser)


def run(options: argparse.Namespace) -> int:
    setup.set_up(options.data_dir)
    setup.migrate()
    from accounts.tokens import token_for

    print(token_for(options.user))
    return 0
