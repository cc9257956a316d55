"""Carries one edit of a part over to another state of that part."""

from typing import Any

from msgspec.structs import replace

from trees.storage.entries import changed_fields


def merge(before: Any, after: Any, onto: Any) -> Any:
    """`onto` with the fields that differ between `before` and `after`. Inputs are merged one by one."""
    fields = {name: getattr(after, name) for name in changed_fields(before, after)}
    if "inputs" in fields and onto.inputs != before.inputs:
        fields["inputs"] = _merge_inputs(before.inputs, after.inputs, onto.inputs)
    return replace(onto, **fields)


def is_reordered(before: tuple[str, ...], after: tuple[str, ...]) -> bool:
    common = set(before) & set(after)
    return [name for name in before if name in common] != [name for name in after if name in common]


def _merge_inputs(before: tuple[str, ...], after: tuple[str, ...], onto: tuple[str, ...]) -> tuple[str, ...]:
    """Those that only `onto` has stay behind the input that they followed there."""
    was, known, present = set(before), {*before, *after}, set(onto)
    kept = [name for name in after if name in present or name not in was]
    staying = set(kept)
    followers: dict[str | None, list[str]] = {}
    leader = None
    for name in onto:
        if name in staying:
            leader = name
        elif name not in known:
            followers.setdefault(leader, []).append(name)
    return (*followers.get(None, ()), *(each for name in kept for each in (name, *followers.get(name, ()))))
