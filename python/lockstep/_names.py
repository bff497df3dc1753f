"""A run directory names vertices by text. These go between that and Python's own names."""

import json
import numbers
import re
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._graphs import Network


def name_from(text: str, known: Mapping[str, Hashable]) -> Hashable:
    """`known` has the names of a graph that was given in memory."""
    if text in known:
        return known[text]
    return int(text) if re.fullmatch(r"0|[1-9]\d{0,18}", text, re.ASCII) else text


def names_by_text(network: Network) -> dict[str, Hashable]:
    names: dict[str, Hashable] = {}
    for name in network.names:
        if names.setdefault(str(name), name) is not name:
            raise InputError(f"the vertices {names[str(name)]!r} and {name!r} read alike as text; rename one")
    return names


def storable(attributes: Mapping[Any, Any], taken: tuple[str, ...]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in attributes.items():
        if hasattr(value, "dtype") and hasattr(value, "tolist"):
            value = value.tolist()
        is_point = isinstance(value, (tuple, list)) and len(value) == 2
        if key == "pos" and is_point and not {"x", "y"} & set(attributes):
            fields |= storable({"x": value[0], "y": value[1]}, taken)
        elif key not in taken and (isinstance(value, (str, int)) or isinstance(value, numbers.Real)
                                   and abs(float(value)) < float("inf")):
            fields[str(key)] = value if isinstance(value, (str, int)) else float(value)
    return fields


def write_node_link(network: Network, terms: Mapping[str, list[float]], file: Path) -> None:
    """With the attributes that are numbers or text. `terms` are further ones of the edges, such as "weight"."""
    texts = [str(name) for name in network.names]
    nodes = [{"id": text} | storable(attributes, ("id",))
             for text, attributes in zip(texts, network.vertex_attributes())]
    links = [{"source": texts[source], "target": texts[target]}
             | storable(attributes, ("source", "target", "weight"))
             | {name: values[position] for name, values in terms.items()}
             for position, ((source, target), attributes)
             in enumerate(zip(network.edges, network.edge_attributes()))]
    write_anew(file, json.dumps({"directed": network.directed, "nodes": nodes, "links": links}).encode())


def write_anew(file: Path, content: bytes) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    # A link of that name would be written through.
    file.unlink(missing_ok=True)
    file.write_bytes(content)
    return file
