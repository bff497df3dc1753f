"""All that only runs stored in formats 1 and 2 need."""

from typing import Any


def as_it_was_sent(value: Any) -> Any:
    """Subclasses went as their bases, and NumPy's values as Python's numbers and lists."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, (str, bytes, bytearray)):
        return value.encode().decode() if isinstance(value, str) else bytes(value)
    if isinstance(value, (int, float)):
        return int(value) if isinstance(value, int) else float(value)
    if isinstance(value, dict):
        return {as_it_was_sent(key): as_it_was_sent(item) for key, item in value.items()}
    for container in (tuple, list, set, frozenset):
        if isinstance(value, container):
            return container(map(as_it_was_sent, value))
    return as_it_was_sent(value.tolist()) if hasattr(value, "dtype") and hasattr(value, "tolist") else value


def output_kinds(vertices: set[str] | None) -> dict[str, str]:
    """Their summaries do not say. `vertices` are those that the run's program declares, if it is at hand."""
    return dict.fromkeys({"cluster", "mate"} if vertices is None else vertices, "vertex")
