"""Timing: programs as whole processes, and the Python peers inside this warm interpreter."""

import importlib
import os
import pty
import re
import select
import signal
import subprocess
import tempfile
import termios
import time
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

from workloads import Limit

T = TypeVar("T")
# The line editor asks for pasted text to be marked whenever it waits for a line.
PROMPT = b"\x1b[?2004h"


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
            nowhere = subprocess.DEVNULL
            status = subprocess.run(command, stdin=source, stdout=nowhere, stderr=nowhere, check=False).returncode
            # A line that is refused gives 1, and its time counts like any other.
            if status not in (0, 1):
                raise RuntimeError(f"{command[0]} ended with status {status}")

        return fastest(run, runs)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(command: list[str]) -> Cost:
    """The processor time and the peak memory of one run."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise RuntimeError(f"{command} ended with status {process.returncode}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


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


class Terminal:
    """A gradus at its prompt, in a pseudo-terminal of 120 columns and 40 rows."""

    def __init__(self, program: str):
        self.keyboard, own = pty.openpty()
        termios.tcsetwinsize(own, (40, 120))
        self.home = tempfile.TemporaryDirectory()
        settings = {"TERM": "xterm", "HOME": self.home.name}
        self.process = subprocess.Popen(
            [program], stdin=own, stdout=own, stderr=own, env=settings, preexec_fn=lambda: os.login_tty(os.dup(0))
        )
        os.close(own)
        self.type("", PROMPT)

    def __enter__(self) -> "Terminal":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.keyboard)
        self.home.cleanup()

    def type(self, keys: str, *awaited: bytes) -> bytes:
        """What is shown from the keys until one of some texts is."""
        os.write(self.keyboard, keys.encode())
        shown = b""
        while awaited and not any(text in shown for text in awaited):
            if not select.select([self.keyboard], [], [], 10)[0]:
                raise TimeoutError(f"nothing more is shown after {keys!r}")
            shown += os.read(self.keyboard, 1 << 16)
        return shown

    def rest(self, quiet: float = 0.03) -> bytes:
        """What is still shown, until nothing is for a while."""
        shown = b""
        while select.select([self.keyboard], [], [], quiet)[0]:
            shown += os.read(self.keyboard, 1 << 16)
        return shown


def installed(name: str) -> ModuleType | None:
    try:
        return importlib.import_module(name)
    except ImportError:
        return None


def symengine_seconds(formulas: list[str], runs: int, order: int = 1) -> float | None:
    """The time to read, differentiate by every variable, and print."""
    symengine = installed("symengine")

    def run() -> None:
        for formula in formulas:
            expression = symengine.sympify(formula)
            for variable in expression.free_symbols:
                str(expression.diff(variable, order) if order > 1 else expression.diff(variable))

    return symengine and fastest(run, runs)


class OutOfTime(BaseException):
    """Not an `Exception`, so that SymPy does not catch it."""


def each_in_sympy(problems: Sequence[T], job: Callable[[ModuleType, T], object]) -> float | None:
    """The time for a job on each problem. Each is stopped after a second, which flatters SymPy."""
    sympy = installed("sympy")

    def stop(*_: object) -> None:
        raise OutOfTime

    def run() -> None:
        for problem in problems:
            try:
                # The timer repeats, because SymPy catches everything in some places.
                signal.setitimer(signal.ITIMER_REAL, 1, 0.1)
                try:
                    job(sympy, problem)
                finally:
                    signal.setitimer(signal.ITIMER_REAL, 0)
            except (OutOfTime, Exception):
                continue

    signal.signal(signal.SIGALRM, stop)
    # One run only, because SymPy remembers its answers.
    return sympy and fastest(run, 1)


def parse(sympy: ModuleType, formula: str) -> Any:
    # Otherwise SymPy takes a variable such as `gamma` for one of its functions.
    names = set(re.findall(r"\b[A-Za-z]\w*\b(?!\()", formula)) - {"pi"}
    known = {name: sympy.Symbol(name) for name in names}
    return sympy.sympify(formula, known | {"e": sympy.E, "inf": sympy.oo})


def simplified_gradient(sympy: ModuleType, formula: str) -> list[str]:
    expression = parse(sympy, formula)
    return [str(sympy.simplify(expression.diff(variable))) for variable in expression.free_symbols]


def limit(sympy: ModuleType, problem: Limit) -> str:
    point = problem.point.rstrip("+-")
    side = problem.point[len(point) :] or "+-"
    return str(sympy.limit(parse(sympy, problem.formula), sympy.Symbol("x"), parse(sympy, point), side))


def real_roots(sympy: ModuleType, formula: str) -> str:
    return str(sympy.solveset(parse(sympy, formula), sympy.Symbol("x"), sympy.Reals))
