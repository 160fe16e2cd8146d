"""Carries the shares of a search to Dask's workers, and their outcomes back.

It decides nothing. The engine counts the shares, and rechecks what they report (src/engine/shares.rs).
"""

import contextlib
import dataclasses
import functools
import hashlib
import json
import queue
import threading
import time
import zlib
from collections.abc import Iterator
from concurrent.futures import CancelledError
from typing import Any, TypeAlias

from . import _native
from ._call import Path
from ._checkpoint import Checkpoint, Share

Client: TypeAlias = Any
Future: TypeAlias = Any

# The longest wait for an outcome, before the engine looks at its limits again.
_WAIT_SECONDS = 0.02
# Dask may want a task again that it has just cancelled, and by then the task may have stopped itself.
_RETRIES = 2


@dataclasses.dataclass
class Plan:
    """How a job uses a cluster. A report keeps it, so that writing its certificate does not decide again."""

    client: Client | None
    shares: int
    head_start: float
    checkpoint: Path | None
    identity: str
    # By search and share. A share that has written down steps is only in the checkpoint.
    outcomes: dict[str, dict[int, str]] = dataclasses.field(default_factory=dict)

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"client": None}

    @contextlib.contextmanager
    def __call__(self) -> "Iterator[Cluster]":
        with contextlib.ExitStack() as resources:
            checkpoint = Checkpoint(self.checkpoint, self.identity, _native.VERSION, self.shares)
            resources.callback(checkpoint.close)
            yield Cluster(self, checkpoint, resources)


class Cluster:
    """What the engine calls, as src/base/cluster.rs describes it."""

    def __init__(self, plan: Plan, checkpoint: Checkpoint, resources: contextlib.ExitStack) -> None:
        self.head_start = int(min(plan.head_start * 1e9, 2**63))
        self.shares = checkpoint.shares
        self._plan, self._checkpoint, self._resources = plan, checkpoint, resources
        self._search: _Search | None = None

    @functools.cached_property
    def _client(self) -> Client:
        """A local cluster starts only when a search needs it."""
        if self._plan.client is not None:
            return self._plan.client
        import distributed

        # A share releases the GIL, so threads do as well as processes, and need no guard in the caller's script.
        addresses = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
        local = distributed.LocalCluster(processes=False, scheduler_kwargs={"dashboard": False}, **addresses)
        self._resources.enter_context(local)
        return self._resources.enter_context(distributed.Client(local, set_as_default=False))

    def start(self, text: bytes, /) -> None:
        key = hashlib.sha256(text).hexdigest()
        remembered = self._plan.outcomes.setdefault(key, {})
        finished = self._checkpoint.outcomes(key) | remembered
        self._search = _Search(key, self._checkpoint, remembered)
        for outcome in finished.values():
            self._search.arrivals.put(outcome)
        missing = [number for number in range(self.shares) if number not in finished]
        if missing and not any(map(_is_violation, finished.values())):
            self._search.submit(self._client, text, missing)

    def next_outcome(self) -> str | None:
        assert self._search
        try:
            arrival = self._search.arrivals.get(timeout=_WAIT_SECONDS)
        except queue.Empty:
            return None
        if isinstance(arrival, BaseException):
            raise arrival
        return arrival

    def subtree(self, number: int, /) -> bytes:
        assert self._search
        return self._checkpoint.subtree(self._search.key, number)

    def finish(self) -> None:
        if self._search:
            self._search.cancel()


class _Search:
    """The shares of one search. Dask's own thread stores each as it ends, whatever the engine is busy with."""

    def __init__(self, key: str, checkpoint: Checkpoint, remembered: dict[int, str]) -> None:
        self.key, self._checkpoint, self._remembered = key, checkpoint, remembered
        self.arrivals: queue.SimpleQueue[str | BaseException] = queue.SimpleQueue()
        self._running: dict[str, Future] = {}
        self._lock = threading.RLock()

    def submit(self, client: Client, text: bytes, numbers: list[int]) -> None:
        # Unlike scattered data, the result of a task comes back when its worker is lost.
        search = client.submit(zlib.decompress, zlib.compress(text, 1), pure=False)
        futures = client.map(search_share, numbers, search=search, pure=False, retries=_RETRIES)
        self._running = {future.key: future for future in futures}
        for future in futures:
            future.add_done_callback(self._receive)

    def cancel(self) -> None:
        with self._lock:
            futures, self._running = list(self._running.values()), {}
        if futures and futures[0].client.status == "running":
            futures[0].client.cancel(futures)

    def _receive(self, future: Future) -> None:
        try:
            if future.key not in self._running:
                return
            share: Share = future.result()
            with self._lock:
                if self._running.pop(future.key, None) is None:
                    return
                self._store(share)
            self.arrivals.put(share.outcome)
            future.release()
            if _is_violation(share.outcome):
                self.cancel()
        except BaseException as error:
            self.arrivals.put(error)

    def _store(self, share: Share) -> None:
        self._checkpoint.add(self.key, share)
        if not share.subtrees:
            self._remembered[share.number] = share.outcome


def _is_violation(outcome: str) -> bool:
    return "violation" in json.loads(outcome)


@functools.lru_cache(maxsize=1)
def _read(search: bytes) -> _native.Search:
    return _native.Search(search)


def search_share(number: int, search: bytes) -> Share:
    """Runs on a worker. Dask cannot stop a running task, so this one watches for being cancelled."""
    import distributed

    worker = distributed.get_worker()
    task = worker.state.tasks.get(worker.get_current_task())

    def stop_if_cancelled(_: str) -> None:
        if task is None or task.state in ("cancelled", "released", "forgotten") or worker.status.name == "closing":
            raise CancelledError

    start = time.perf_counter()
    outcome, subtrees = _read(search).run_share(number, (None, 1, stop_if_cancelled))
    return Share(number, outcome, time.perf_counter() - start, subtrees)
