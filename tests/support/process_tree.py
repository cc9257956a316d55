"""Finds the processes that a test's own server has started."""

import subprocess


def living():
    """Each living process's id → its parent's id and its command."""
    listing = subprocess.run(["ps", "-Aww", "-o", "pid=,ppid=,stat=,args="], capture_output=True, text=True)
    rows = (line.split(maxsplit=3) for line in listing.stdout.splitlines())
    return {int(row[0]): (int(row[1]), row[-1]) for row in rows if not row[2].startswith("Z")}


def descendants(ancestor):
    """Id → command."""
    processes, found, parents = living(), {}, {ancestor}
    while children := {pid: command for pid, (parent, command) in processes.items() if parent in parents}:
        found |= children
        parents = set(children)
    return found
