"""Silence a process and its children from the moment of Ctrl-C."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TextIO


class Relay:
    """Passes on what this process and its jobs write to a stream, until the run is interrupted.

    Ctrl-C reaches every job too, and each would answer with a traceback or a notice of its own.
    """

    def __init__(self, stream: TextIO, is_interrupted: Callable[[], bool]) -> None:
        self._stream, self._is_interrupted = stream, is_interrupted
        self._original = os.dup(stream.fileno())
        reading, writing = os.pipe()
        os.dup2(writing, stream.fileno())
        os.close(writing)
        self._thread = threading.Thread(target=self._pass_on, args=[reading], daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._stream.flush()
        os.dup2(self._original, self._stream.fileno())
        self._thread.join(timeout=2)  # a job that outlives the run would keep the pipe open

    def _pass_on(self, reading: int) -> None:
        with suppress(BrokenPipeError), open(reading, "rb", buffering=0) as pipe:
            while text := pipe.read(2**16):
                time.sleep(0.1)  # a job may notice Ctrl-C before this process does
                if not self._is_interrupted():
                    os.write(self._original, text)
