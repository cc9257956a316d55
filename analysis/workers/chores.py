"""What other apps want done now and then."""

from collections.abc import Callable

added: dict[Callable[[], None], float] = {}


def add_chore(chore: Callable[[], None], seconds: float) -> None:
    """Have each web process do this when it starts, and then with pauses of `seconds`. Call it in `ready`.

    A chore has a thread of its own, and a failure is logged. Several processes may be at it at once.
    """
    added[chore] = seconds
