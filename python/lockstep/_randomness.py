"""The random generator of each node, and the watch on those that all nodes would share."""

import importlib
import inspect
import pickle
import random
import sys
from collections.abc import Callable
from typing import Any

from . import _core
from ._errors import InputError

_OF_NUMPY = "NumPy's global generator"


class NodeRandom(random.Random):
    """All of random.Random's methods, over a stream of the engine's."""

    def __init__(self, stream: _core.RandomStream) -> None:
        self._stream = stream
        self.gauss_next = None

    def random(self) -> float:
        return self._stream.uniform()

    def getrandbits(self, k: int) -> int:
        bits = 0
        for _ in range((k + 63) // 64):
            bits = bits << 64 | self._stream.bits()
        return bits >> -k % 64

    def seed(self, *arguments: object, **keywords: object) -> None:
        raise InputError("a node's draws are fixed by the run's seed; pass seed= to run")


def _state_of(generator: Any) -> bytes:
    if not inspect.ismodule(generator):
        return pickle.dumps(generator)
    return pickle.dumps(random.getstate() if generator is random else generator.get_state(legacy=False))


def _variables_around(function: Callable[..., Any]) -> dict[str, Any]:
    function = inspect.unwrap(getattr(function, "func", function))
    if not inspect.isfunction(function):
        return {}
    variables = dict(function.__globals__)
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        try:
            variables[name] = cell.cell_contents
        except ValueError:
            continue
    return variables


class SharedGenerators:
    """Python's and NumPy's global ones, and those in the variables of the program's module and closure.

    Their states are compared before and after a run, which costs its steps nothing.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        generators: dict[str, Any] = {"Python's global generator": random}
        kinds: tuple[type, ...] = (random.Random,)
        if "numpy" in sys.modules:
            of_numpy = generators[_OF_NUMPY] = importlib.import_module("numpy.random")
            kinds += (of_numpy.Generator, of_numpy.RandomState)
        generators |= {f"the generator {name}": value for name, value in _variables_around(function).items()
                       if type(value) in kinds}
        self._before = {name: (generator, _state_of(generator)) for name, generator in generators.items()}

    def first_used(self) -> str | None:
        for name, (generator, state) in self._before.items():
            if _state_of(generator) != state:
                # A program that seeds it would otherwise leave it unchanged in its next run.
                generator.random()
                return name
        if _OF_NUMPY in self._before or "numpy.random" not in sys.modules:
            return None
        # The program itself has imported NumPy, whose generator must still be as its seed made it.
        bits = sys.modules["numpy.random"].mtrand._rand._bit_generator
        return None if pickle.dumps(type(bits)(bits._seed_seq).state) == pickle.dumps(bits.state) else _OF_NUMPY
