"""`hazardtree sign-in`: prints a one-time link that signs an administrator in, whatever else is down."""

import argparse
import sys

from django.conf import settings

from config import setup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER", help="an administrator's user name")
    parser.add_argument(
        "--reset-second-factor", action="store_true", help="also remove this user's second factor"
    )
    setup.add_data_dir(parser)


def run(options: argparse.Namespace) -> int:
    setup.set_up(options.data_dir)
    setup.migrate()
    from accounts.links import way_back_path

    path = way_back_path(options.user, reset_second_factor=options.reset_second_factor)
    print(f"{settings.PUBLIC_URL or 'http://127.0.0.1:8000'}{path}")
    advice = "" if settings.PUBLIC_URL else " Change its port if the server has another."
    print(f"This link works once, within 15 minutes.{advice}", file=sys.stderr)
    return 0
