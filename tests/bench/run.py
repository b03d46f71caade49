#!/usr/bin/env python3
"""Times gradus beside whichever of ginsh, SymEngine and SymPy are installed.

    python3 tests/bench/run.py [--program PATH] [--formulas FILE] [SECTION...]

Without --program, the release build is made first. The manual's page `figures` has the method.
"""

import argparse
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import workloads
from measure import Conversation, fastest, process_seconds, symengine_seconds, sympy_seconds

ROOT = Path(__file__).resolve().parents[2]
BASIC = ["--set", "simplify=basic"]


def report(name: str, figure: float, target: float, detail: str) -> None:
    verdict = "met" if figure <= target else "MISSED"
    print(f"{name:<44}{figure:>9.3g}  target {target:<6g}{verdict:<8}{detail}", flush=True)


def compare(name: str, ours: float, peer: str, theirs: float | None, target: float) -> None:
    if theirs is None:
        print(f"{name:<44}{ours * 1e3:.4g} ms; {peer} is not installed")
    else:
        report(name, ours / theirs, target, f"{ours * 1e3:.4g} ms, {peer} {theirs * 1e3:.4g} ms")


def in_turns(ours: Callable[[], float], theirs: Callable[[], float | None]) -> tuple[float, float | None]:
    """The best time of each, taken alternately, since a shared machine's speed drifts."""
    own, peer = zip(*((ours(), theirs()) for _ in range(10)))
    return min(own), peer[0] and min(peer)


def start(program: str, _: list[str]) -> None:
    script = ["f=a+b^c*d:", *(f"diff(f,{name});" for name in "abcd")]
    ours, theirs = in_turns(
        lambda: process_seconds([program, "a+b^c*d"], [], 20),
        lambda: shutil.which("ginsh") and process_seconds(["ginsh"], script, 20),
    )
    compare("start and answer", ours, "ginsh", theirs, 0.6)


def basic(program: str, formulas: list[str]) -> None:
    ours, theirs = in_turns(
        lambda: process_seconds([program, *BASIC], formulas, 5),
        lambda: symengine_seconds(formulas, 5),
    )
    compare(f"{len(formulas)} formulas, basic", ours, "SymEngine", theirs, 0.5)


def full(program: str, formulas: list[str]) -> None:
    formulas = formulas[:500]
    ours = process_seconds([program], formulas, 3)
    theirs = sympy_seconds(formulas)
    ours = min(ours, process_seconds([program], formulas, 3))
    compare(f"{len(formulas)} formulas, full", ours, "SymPy", theirs, 0.01)


def slowest(program: str, formulas: list[str]) -> None:
    with Conversation([program]) as gradus:
        suspects = sorted(formulas, key=lambda line: fastest(lambda: gradus.ask(line), 1))[-50:]
        seconds, formula = max((fastest(lambda: gradus.ask(line), 15), line) for line in suspects)
    report("the slowest formula, full, in ms", seconds * 1e3, 50, formula)


def wide(program: str, _: list[str]) -> None:
    formula = [workloads.rosenbrock(1000)]
    ours = process_seconds([program], formula, 5)
    compare("Rosenbrock, 1,000 terms", ours, "SymEngine", symengine_seconds(formula, 1), 0.02)


def growth(program: str, _: list[str]) -> None:
    earlier = None
    for terms in (2_000, 20_000, 200_000):
        formula = workloads.rosenbrock(terms)
        seconds = process_seconds([program], [formula], 5)
        with Conversation([program]) as gradus:
            gradus.ask(formula)
            megabytes = gradus.peak_megabytes()
        if earlier:
            name = f"Rosenbrock, {terms:,} over {terms // 10:,}"
            report(f"{name}: time", seconds / earlier[0], 15, f"{seconds * 1e3:.4g} ms")
            report(f"{name}: memory", megabytes / earlier[1], 15, f"{megabytes:.0f} MB")
        earlier = (seconds, megabytes)
    report("Rosenbrock, 200,000: memory in MB", megabytes, 1000, "")


def deep(program: str, _: list[str]) -> None:
    for name, formula, order in [
        ("150 nested sin", workloads.nested_sines(150), 1),
        ("12th derivative of exp(sin(x))*tan(x)", "exp(sin(x))*tan(x)", 12),
        ("12th derivative of x^x", "x^x", 12),
    ]:
        ours, theirs = in_turns(
            lambda: process_seconds([program, *BASIC], [f":diff {formula}, x, {order}"], 5),
            lambda: symengine_seconds([formula], 5, order),
        )
        compare(name, ours, "SymEngine", theirs, 1.0)


def memory(program: str, _: list[str]) -> None:
    with Conversation([program]) as gradus:
        for count, formula in enumerate(workloads.textbook(100_000), 1):
            gradus.ask(formula)
            if count == 10_000:
                early = gradus.peak_megabytes()
        late = gradus.peak_megabytes()
    report("memory, 100,000 lines over 10,000", late / early, 1.25, f"{late:.1f} MB")


SECTIONS = {section.__name__: section for section in (start, basic, full, slowest, wide, growth, deep, memory)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--program", help="the gradus to time")
    parser.add_argument("--formulas", type=Path, help="a file of formulas, one to a line, to use instead")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section called {unknown[0]}")
    if not options.program:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    chosen = options.formulas.read_text().splitlines() if options.formulas else workloads.textbook(2000)
    for name in options.sections or SECTIONS:
        SECTIONS[name](options.program or str(ROOT / "target" / "release" / "gradus"), chosen)
