"""What Ctrl-C means during a long call. lockstep._core makes one of these for each."""

import signal
import sys
import threading


def _is_event_loop_running() -> bool:
    try:
        sys.modules["asyncio"].get_running_loop()
    except (KeyError, RuntimeError):
        return False
    return True


class CtrlC:
    """An event loop's handler only asks a task to stop at its next await, which a long call keeps it from
    reaching. So Python's own stands in for it until the call ends. Any other handler is the program's choice.
    """

    def __init__(self) -> None:
        self._handler = signal.getsignal(signal.SIGINT)
        owner = getattr(getattr(self._handler, "func", self._handler), "__module__", None) or ""
        is_default = self._handler is signal.default_int_handler
        is_of_loop = callable(self._handler) and (owner.startswith("asyncio.") or _is_event_loop_running())
        self.means_stop = is_default or is_of_loop
        self.reaches_this_thread = threading.current_thread() is threading.main_thread()
        self._is_borrowed = is_of_loop and not is_default and self.reaches_this_thread
        if self._is_borrowed:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def give_back(self) -> None:
        if self._is_borrowed:
            signal.signal(signal.SIGINT, self._handler)
