"""The exceptions, and the libraries' messages with their advice put as Python takes it."""

import re
from typing import Any


class Error(RuntimeError):
    """Whatever went wrong in Lockstep."""


class InputError(Error, ValueError):
    """A graph, a setting or a directory will not do."""


class ModelViolation(Error):
    """A node program did what the model forbids, or `check=True` found a mistake in it."""


class UnverifiedSpanner(Error):
    """An algorithm's result was not proved valid, so it is not returned."""


class SweepError(Error):
    """Some runs of a sweep failed, were not fully checked, or gave an invalid output where none was expected."""

    #: The Sweep, which is stored with all its runs.
    sweep: Any


class NodeError(Error):
    """A node program raised an exception, whose traceback is in the message.

    On the rank where it was raised, `__cause__` is that exception. One in a job has no `vertex`, since
    several may have asked for it.
    """

    vertex: Any
    round: int


def _keyword(name: str, value: str) -> str:
    is_literal = re.fullmatch(r"[-\d.e+]+|[A-Z]+", value)
    shown = value.title() if value in ("true", "false") else value if is_literal else repr(value)
    return f"{name.replace('-', '_')}={shown}"


_VALUE = r"([^\s,;`]*[^\s,;`.])"


def in_python_terms(message: str) -> str:
    """Flags of the command line become keyword arguments."""
    message = re.sub(r"`lockstep run --resume --out (.*)`", r"run(resume=True, out='\1')", message)
    message = message.replace("`lockstep algorithms` lists them", "lockstep.algorithms() lists them")
    message = message.replace("lists are for `lockstep sweep`", "lists are for lockstep.sweep")
    parts = message.split("`")
    # What stands in backquotes is a whole command, which works as it is.
    parts[::2] = map(_with_keywords, parts[::2])
    return "`".join(parts)


def _with_keywords(text: str) -> str:
    text = re.sub(r"--set '(\w+)=([^']*)'", r"\1='\2'", text)
    text = re.sub(rf"--set (\w+)={_VALUE}", lambda found: _keyword(*found.groups()), text)
    text = re.sub(rf"--(algorithm|format|stretch|faults|vertex|graph|row) {_VALUE}",
                  lambda found: _keyword(*found.groups()), text)
    text = re.sub(r"--out (DIR|FILE|\S*/\S*)", lambda found: _keyword("out", found[1]), text)
    text = re.sub(r"--(force|resume|refine|unweighted|undirected|directed|recompute|cone)\b", r"\1=True", text)
    return text.replace("--out", "`out`")


def from_library(kind: str, raw_message: bytes) -> Error:
    """For lockstep._core, which raises what this returns."""
    message = raw_message.decode(errors="replace")
    place = re.match(r"(?:vertex (.*?), )?round (\d+), phase .*?: Traceback", message, re.DOTALL)
    if place and kind == "other":
        error = NodeError(message)
        error.vertex, error.round = place[1], int(place[2])
        return error
    kinds = {"input": InputError, "model": ModelViolation, "unverified": UnverifiedSpanner}
    return kinds.get(kind, Error)(in_python_terms(message))
