"""Local worker processes, each fed through a pipe by a thread of its own.

In loky and ``ProcessPoolExecutor`` one worker's death fails the work of all the others, so a run
that exhausts the memory could not be told from its neighbours, and workers outlive a killed parent.
``ProcessPoolExecutor`` also forks a threaded process or runs the caller's script again.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import IO, Any, TypeVar, cast

from flowshop._solver.parallel.batches import WorkerLost

T = TypeVar("T")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_READY = b"flowshop worker ready\n"
_ATTEMPTS = 3


class Processes(Executor):
    """Starts workers as they are needed, replaces lost ones, and kills them all at shutdown."""

    def __init__(self, workers: int) -> None:
        self._threads = ThreadPoolExecutor(workers, "flowshop")
        self._by_thread: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return self._threads.submit(self._call, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._lock:
            self._closed = True
            for process in self._by_thread.values():
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for thread in list(self._by_thread):
            self._reap(thread)

    def _call(self, task: Callable[[], T]) -> T:
        """Run a task in this thread's worker, and wait for the answer."""
        thread = threading.get_ident()
        process = self._by_thread.get(thread) or self._start(thread)
        assert process.stdin is not None and process.stdout is not None
        message = pickle.dumps(task)
        try:
            _send(process.stdin, message)
            succeeded, value = pickle.loads(_receive(process.stdout))
        except (OSError, EOFError):
            raise WorkerLost(f"a worker ended with status {self._reap(thread)}") from None
        if not succeeded:
            raise value
        return cast(T, value)

    def _start(self, thread: int) -> "subprocess.Popen[bytes]":
        """Start this thread's worker, and wait until it is ready."""
        for _ in range(_ATTEMPTS):
            with self._lock:
                if self._closed:
                    break
                process = self._by_thread[thread] = subprocess.Popen(
                    [sys.executable, "-c", _START, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    # NumPy would start a thread for every core in every worker.
                    env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                    # Ctrl-C is for the parent alone, even while a worker starts.
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
                )
            # Whatever a site's start-up files print comes first.
            if any(line.endswith(_READY) for line in process.stdout or ()):
                return process
            self._reap(thread)
        raise BrokenExecutor("worker processes do not start; use one worker, which needs none")

    def _reap(self, thread: int) -> int:
        """Kill and forget a thread's worker, and return its exit status."""
        with self._lock:
            process = self._by_thread.pop(thread)
        # Leaving the block closes the pipes and collects the status.
        with suppress(OSError), process:
            process.kill()
        return process.wait()


def serve() -> None:
    """Run tasks in a worker until the pipe closes, as it does however the parent ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    sys.stdout = sys.stderr
    tasks: SimpleQueue[bytes] = SimpleQueue()

    # On its own thread, to notice the parent's death in the middle of a long task.
    def listen() -> None:
        try:
            while True:
                tasks.put(_receive(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        replies.write(_READY)
        replies.flush()
        while True:
            try:
                reply = True, pickle.loads(tasks.get())()
            except Exception as error:
                reply = False, error
            _send(replies, pickle.dumps(reply))
    finally:
        # A normal exit would hang, since the listening thread holds the lock of standard input.
        os._exit(1)


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "little") + message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    head = pipe.read(8)
    size = int.from_bytes(head, "little")
    if len(head) < 8 or len(message := pipe.read(size)) < size:
        raise EOFError
    return message
