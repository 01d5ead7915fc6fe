"""What a later release must still give: a JSON value, with room for additions.

An object may gain keys. "<string>", "<number>" and "<boolean>" stand for any value of that type,
and {"<includes>": [...]} for a list that has a match for each of those patterns.
"""

from collections.abc import Collection, Iterator
from typing import Any

INCLUDES = "<includes>"
TYPE_MARKS = {str: "<string>", int: "<number>", float: "<number>", bool: "<boolean>"}


def type_pattern(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: type_pattern(part) for key, part in value.items()}
    if isinstance(value, list):
        return {INCLUDES: list({repr(part): part for part in map(type_pattern, value)}.values())}
    return TYPE_MARKS.get(type(value))


def make_pattern(value: Any, type_only: Collection[str], may_grow: Collection[str]) -> Any:
    """Keeps every value, except under the keys that the two collections name."""
    if isinstance(value, list):
        return [make_pattern(part, type_only, may_grow) for part in value]
    if not isinstance(value, dict):
        return value
    pattern = {}
    for key, part in value.items():
        kept = type_pattern(part) if key in type_only else make_pattern(part, type_only, may_grow)
        pattern[key] = {INCLUDES: kept} if key in may_grow and isinstance(kept, list) else kept
    return pattern


def same_scalar(pattern: Any, value: Any) -> bool:
    mark = TYPE_MARKS.get(type(value))
    if pattern in TYPE_MARKS.values():
        return bool(pattern == mark)
    return pattern == value and TYPE_MARKS.get(type(pattern)) == mark  # Python has True == 1


def differences(pattern: Any, value: Any, place: str = "") -> Iterator[str]:
    if isinstance(pattern, dict) and INCLUDES in pattern:
        items = value.get(INCLUDES) if isinstance(value, dict) else value
        if not isinstance(items, list):
            yield f"{place}: was a list, is {value!r:.200}"
            return
        for wanted in pattern[INCLUDES]:
            if all(any(differences(wanted, item)) for item in items):
                yield f"{place}: no longer includes {wanted!r:.200}"
    elif isinstance(pattern, dict) and isinstance(value, dict):
        for key, wanted in pattern.items():
            if key in value:
                yield from differences(wanted, value[key], f"{place}/{key}")
            else:
                yield f"{place}/{key}: is gone"
    elif isinstance(pattern, list) and isinstance(value, list) and len(pattern) == len(value):
        for index, (wanted, item) in enumerate(zip(pattern, value)):
            yield from differences(wanted, item, f"{place}/{index}")
    elif not same_scalar(pattern, value):
        yield f"{place}: was {pattern!r:.200}, is {value!r:.200}"
