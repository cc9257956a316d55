"""Compares what this release answers with what an earlier one did."""


def cut_to(new, old):
    """`new` without the keys that `old` lacks: a later release may add some."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: cut_to(value, old[key]) for key, value in new.items() if key in old}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(cut_to, new, old))
    return new
