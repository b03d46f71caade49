"""Timing: programs as whole processes, and the Python peers inside this warm interpreter."""

import importlib
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from types import ModuleType


def fastest(work: Callable[[], object], runs: int) -> float:
    """The least of several timings in seconds, which is the one least disturbed."""
    timings = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        timings.append(time.perf_counter() - start)
    return min(timings)


def process_seconds(command: list[str], lines: list[str], runs: int) -> float:
    """The time to start a program, have it answer the lines, and see it end."""
    with tempfile.TemporaryFile("w+") as source:
        source.write("".join(f"{line}\n" for line in lines))
        source.flush()

        def run() -> None:
            os.lseek(source.fileno(), 0, os.SEEK_SET)
            subprocess.run(command, stdin=source, stdout=subprocess.DEVNULL, check=True)

        return fastest(run, runs)


class Conversation:
    """A running gradus that is sent one line at a time."""

    def __init__(self, command: list[str]):
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([*command, "--json"], stdin=pipe, stdout=pipe, text=True)

    def __enter__(self) -> "Conversation":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()

    def ask(self, line: str) -> str:
        print(line, file=self.process.stdin, flush=True)
        return self.process.stdout.readline()

    def peak_megabytes(self) -> float:
        """The most memory that has been resident so far. This needs Linux."""
        with open(f"/proc/{self.process.pid}/status") as status:
            return next(int(row.split()[1]) for row in status if row.startswith("VmHWM")) / 1024


def installed(name: str) -> ModuleType | None:
    try:
        return importlib.import_module(name)
    except ImportError:
        return None


def peer_seconds(
    peer: ModuleType, formulas: list[str], runs: int, order: int = 1, simplifies: bool = False
) -> float:
    """The time for SymEngine or SymPy to read, differentiate by every variable, and print."""

    def run() -> None:
        for formula in formulas:
            expression = peer.sympify(formula)
            for variable in expression.free_symbols:
                derivative = expression.diff(variable, order) if order > 1 else expression.diff(variable)
                str(peer.simplify(derivative) if simplifies else derivative)

    return fastest(run, runs)
