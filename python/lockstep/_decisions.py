"""What a node's output was when it called decide(), for comparing with what it returns."""

import dis
import functools
import types
from collections.abc import Callable, Iterator
from typing import Any


@functools.lru_cache(maxsize=64)
def _returned_variables(code: types.CodeType) -> dict[int, str]:
    """For each statement `return NAME`, the name, by the offset of the instruction that returns."""
    names: dict[int, str] = {}
    loaded = None
    for step in dis.get_instructions(code):
        if step.opname == "RETURN_VALUE" and loaded and not step.is_jump_target:
            names[step.offset] = loaded
        is_load = step.opname in ("LOAD_FAST", "LOAD_FAST_CHECK", "LOAD_FAST_BORROW", "LOAD_DEREF")
        loaded = step.argval if is_load else None
    return names


class Decision:
    """Made when the node's step ends. `outputs_of` copies a value as the outputs that it stands for.

    `named` holds the output if the node gave it. Otherwise the output can be seen only where the
    generator ends with `return NAME`: it is what that variable held at the decision.
    """

    def __init__(self, generator: Any, named: tuple[Any, ...], outputs_of: Callable[[Any], Any]) -> None:
        self._named = outputs_of(named[0]) if named else None
        self._frame = None if named else getattr(generator, "gi_frame", None)
        self._by_return: dict[int, Any] = {}
        if self._frame is not None:
            variables = self._frame.f_locals
            self._by_return = {offset: outputs_of(variables[name])
                               for offset, name in _returned_variables(self._frame.f_code).items()
                               if name in variables and not isinstance(variables[name], Iterator)}

    def was_kept(self, outputs: Any) -> bool | None:
        """None if that cannot be seen."""
        decided = self._named if self._frame is None else self._by_return.get(self._frame.f_lasti)
        # NaN is not equal to itself.
        return None if decided is None else bool(decided == outputs or repr(decided) == repr(outputs))
