"""The finished shares of one job, in an SQLite file. A share is stored whole or not at all."""

import os
import sqlite3
import threading
from typing import NamedTuple

from ._call import Path
from ._input import InputError

# SQLite keeps this mark in the file's header: "Orth" in ASCII.
_APPLICATION = 0x4F727468
_TABLES = """
    CREATE TABLE job (identity TEXT NOT NULL, version TEXT NOT NULL, shares INTEGER NOT NULL);
    CREATE TABLE shares (search TEXT, number INTEGER, outcome TEXT, seconds REAL, PRIMARY KEY (search, number));
    CREATE TABLE subtrees (search TEXT, number INTEGER, steps BLOB, PRIMARY KEY (search, number));
"""


class Share(NamedTuple):
    """What a worker sends back."""

    number: int
    outcome: str
    seconds: float
    subtrees: list[tuple[int, bytes]]


class Checkpoint:
    """With no path, it is a temporary file that goes when it is closed. Any thread may use it."""

    def __init__(self, path: Path | None, identity: str, version: str, shares: int) -> None:
        name = "" if path is None else os.path.abspath(path)
        self._lock = threading.Lock()
        try:
            self._file = sqlite3.connect(name, check_same_thread=False)
        except sqlite3.Error as error:
            raise OSError(f"the checkpoint {name} cannot be opened: {error}") from None
        try:
            self.shares = self._adopt(identity, version, shares)
        except (sqlite3.Error, InputError) as error:
            self._file.close()
            raise InputError(f"the checkpoint {name} cannot be used: {error}") from None

    def _adopt(self, identity: str, version: str, shares: int) -> int:
        """Returns the number of shares, which the first run has fixed."""
        [(application, pages)] = self._file.execute("SELECT * FROM pragma_application_id, pragma_page_count")
        if pages == 0:
            with self._file:
                self._file.executescript(f"BEGIN; PRAGMA application_id = {_APPLICATION}; {_TABLES}")
                self._file.execute("INSERT INTO job VALUES (?, ?, ?)", (identity, version, shares))
            return shares
        if application != _APPLICATION:
            raise InputError("the file is not one of Orthant's")
        [(its_identity, its_version, its_shares)] = self._file.execute("SELECT * FROM job")
        if its_identity != identity:
            raise InputError("it belongs to another matrix, or to another job")
        if its_version != version:
            raise InputError(f"it was written by Orthant {its_version}, and this is {version}")
        return int(its_shares)

    def add(self, search: str, share: Share) -> None:
        with self._lock, self._file:
            self._file.execute("INSERT OR IGNORE INTO shares VALUES (?, ?, ?, ?)", (search, *share[:3]))
            subtrees = ((search, *subtree) for subtree in share.subtrees)
            self._file.executemany("INSERT OR IGNORE INTO subtrees VALUES (?, ?, ?)", subtrees)

    def outcomes(self, search: str) -> dict[int, str]:
        """By share, in the order in which they came."""
        with self._lock:
            return dict(
                self._file.execute("SELECT number, outcome FROM shares WHERE search = ? ORDER BY rowid", (search,))
            )

    def subtree(self, search: str, number: int) -> bytes:
        with self._lock:
            query = "SELECT steps FROM subtrees WHERE search = ? AND number = ?"
            row = self._file.execute(query, (search, number)).fetchone()
        if row is None:
            raise InputError("the checkpoint has lost a part of the proof")
        return bytes(row[0])

    def close(self) -> None:
        with self._lock:
            self._file.close()
