#!/usr/bin/env python3
"""Times gradus beside whichever of ginsh, SymEngine and SymPy are installed.

    python3 tests/bench/run.py [--program PATH] [SECTION...]

--formulas, --limits, --equations and --curves each name a file of problems, one to a line, to use
instead of the seeded ones. A limit is written `FORMULA at POINT`.
Without --program, the release build is made first. The manual's page `figures` has the method.
"""

import argparse
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import hostile as hostile_lines
import measure
import workloads
from measure import Conversation, each_in_sympy, fastest, process_seconds, symengine_seconds

ROOT = Path(__file__).resolve().parents[2]
BASIC = ["--set", "simplify=basic"]


@dataclass
class Problems:
    formulas: list[str]
    limits: list[workloads.Limit]
    equations: list[str]
    curves: list[str]
    is_seeded: bool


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


def start(program: str, _: Problems) -> None:
    script = ["f=a+b^c*d:", *(f"diff(f,{name});" for name in "abcd")]
    ours, theirs = in_turns(
        lambda: process_seconds([program, "a+b^c*d"], [], 20),
        lambda: shutil.which("ginsh") and process_seconds(["ginsh"], script, 20),
    )
    compare("start and answer", ours, "ginsh", theirs, 0.5)


def basic(program: str, problems: Problems) -> None:
    formulas = problems.formulas
    ours, theirs = in_turns(
        lambda: process_seconds([program, *BASIC], formulas, 5),
        lambda: symengine_seconds(formulas, 5),
    )
    compare(f"{len(formulas)} formulas, basic", ours, "SymEngine", theirs, 0.4)


def full(program: str, problems: Problems) -> None:
    formulas = problems.formulas[:600]
    ours, theirs = in_turns(lambda: process_seconds([program], formulas, 3), lambda: symengine_seconds(formulas, 5))
    compare(f"{len(formulas)} formulas, full", ours, "SymEngine", theirs, 5 if problems.is_seeded else 3)
    theirs = each_in_sympy(formulas, measure.simplified_gradient)
    compare(f"{len(formulas)} formulas, full", ours, "SymPy", theirs, 0.003)


def slowest(program: str, problems: Problems) -> None:
    formulas = problems.formulas
    with Conversation([program]) as gradus:
        suspects = sorted(formulas, key=lambda line: fastest(lambda: gradus.ask(line), 1))[-50:]
        seconds, formula = max((fastest(lambda: gradus.ask(line), 15), line) for line in suspects)
    report("the slowest formula, full, in ms", seconds * 1e3, 50, formula)


def wide(program: str, _: Problems) -> None:
    formula = [workloads.rosenbrock(1000)]
    ours = process_seconds([program], formula, 5)
    compare("Rosenbrock, 1,000 terms", ours, "SymEngine", symengine_seconds(formula, 1), 0.02)


def growth(program: str, _: Problems) -> None:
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


def shapes(program: str, _: Problems) -> None:
    few, many = workloads.long_formulas(1_000), workloads.long_formulas(10_000)
    for command in ("", ":tree ", ":steps ", ":simplify "):
        growths = []
        for shape in few:
            lines = [command + formulas[shape] for formulas in (few, many)]
            short, long = (process_seconds([program], [line], 3) for line in lines)
            growths.append((long / short, f"{shape}, {long * 1e3:.3g} ms"))
        ratio, detail = max(growths)
        report(f"10,000 terms over 1,000: {command or 'the main job'}", ratio, 15, detail)


def hostile(program: str, _: Problems) -> None:
    yardstick = process_seconds([program], [f"x^{n}*sin({n}*x)/(1+x^2)" for n in range(2, 4002)], 3)
    costs = {line: measure.cost([program, line]) for line in hostile_lines.lines(1000)}
    suspects = sorted(costs, key=lambda line: costs[line].seconds)[-40:]
    seconds, slowest_line = max((process_seconds([program], [line], 3), line) for line in suspects)
    report("the slowest line over 4,000 gradients", seconds / yardstick, 1, f"{seconds:.3g} s, {slowest_line}")
    megabytes, largest_line = max((cost.megabytes, line) for line, cost in costs.items())
    report("the most memory, in MB", megabytes, 500, largest_line)

    def stop_seconds(line: str, delay: float) -> float:
        with measure.Terminal(program) as terminal:
            terminal.type(f"{line}\r")
            time.sleep(delay)
            terminal.rest(0)
            return fastest(lambda: terminal.type("\x03", measure.PROMPT), 1)

    stops = [
        (min(stop_seconds(line, share * costs[line].seconds) for _ in range(2)), line)
        for line in suspects
        for share in (0.2, 0.6)
    ]
    report("the slowest stop by Ctrl-C, in s", max(stops)[0], 0.1, max(stops)[1])


def names(program: str, _: Problems) -> None:
    lines = ["f = 0", *(f"f = f + x^{power}" for power in range(1, 10_001)), "f"]
    report("10,000 lines of f = f + x^i, in s", process_seconds([program], lines, 3), 2, "")
    for shape, question in [("u{} + x^2*y", "u{}"), ("sin(u{}) + x", ":eval diff(u{}, x), x=0"), ("2*u{} - x", "u{}'")]:

        def seconds(count: int) -> float:
            chain = [f"u{link + 1} = {shape.format(link)}" for link in range(count)]
            return process_seconds([program], ["u0 = x", *chain, question.format(count)], 5)

        long = seconds(1000)
        report(f"1,000 names over 250: {shape.format('')}", long / seconds(250), 6, f"{long * 1e3:.3g} ms")


def deep(program: str, _: Problems) -> None:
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


def memory(program: str, _: Problems) -> None:
    with Conversation([program]) as gradus:
        for count, formula in enumerate(workloads.textbook(100_000), 1):
            gradus.ask(formula)
            if count == 10_000:
                early = gradus.peak_megabytes()
        late = gradus.peak_megabytes()
    report("memory, 100,000 lines over 10,000", late / early, 1.25, f"{late:.1f} MB")


def limits(program: str, problems: Problems) -> None:
    ours = process_seconds([program], [f":limit {own.formula}, x={own.point}" for own in problems.limits], 5)
    compare(f"{len(problems.limits)} limits", ours, "SymPy", each_in_sympy(problems.limits, measure.limit), 0.05)


def solve(program: str, problems: Problems) -> None:
    ours = process_seconds([program], [f":solve {own} = 0" for own in problems.equations], 5)
    theirs = each_in_sympy(problems.equations, measure.real_roots)
    compare(f"{len(problems.equations)} equations", ours, "SymPy", theirs, 0.05)
    for name, line, target in [
        ("a polynomial of degree 200, in s", f":solve {workloads.dense_polynomial(200)} = 0", 1),
        ("a hopeless study, in s", ":study tan(x^2) + x*sin(e^x)", 2),
        ("a Taylor polynomial of degree 100, in s", ":taylor e^x*tan(x), x=0, 100", 1),
    ]:
        report(name, process_seconds([program], [line], 3), target, "")


def study(program: str, problems: Problems) -> None:
    with Conversation([program]) as gradus:
        seconds = [fastest(lambda: gradus.ask(f":study {curve}"), 3) for curve in problems.curves]
    name = f"the median of {len(seconds)} studies, in ms"
    report(name, statistics.median(seconds) * 1e3, 20, f"the slowest takes {max(seconds) * 1e3:.3g} ms")


def explore(program: str, problems: Problems) -> None:
    frame_end, right = b" quit", "\x1b[C"

    def frame_seconds(terminal: measure.Terminal, formula: str) -> float:
        """From a key to the end of its frame, with the exact values."""
        terminal.type(f":explore {formula}\r", frame_end)
        timings = []
        for key in [right, right, "+", right, "-"]:
            terminal.rest()
            timings.append(fastest(lambda: terminal.type(key, frame_end), 1))
        terminal.type("q", measure.PROMPT)
        return statistics.median(timings)

    with measure.Terminal(program) as terminal:
        for name, formulas, target in [("graph", problems.curves, 10), ("map", workloads.surfaces(18), 30)]:
            seconds = [frame_seconds(terminal, formula) for formula in formulas]
            detail = f"the slowest takes {max(seconds) * 1e3:.3g} ms"
            report(f"the median frame of a {name}, in ms", statistics.median(seconds) * 1e3, target, detail)
        terminal.type(":explore sin(x)*cos(y)\r", frame_end)
        terminal.rest()
        frames = (terminal.type(right * 200, frame_end) + terminal.rest(0.5)).count(frame_end)
        report("frames for 200 keys at once", frames, 4, "")


def parameters(program: str, _: Problems) -> None:
    with Conversation([program]) as gradus:

        def seconds(family: str, value: str) -> float:
            return fastest(lambda: gradus.ask(family.format(a=value)), 5)

        ratios = [seconds(family, "a") / seconds(family, "2") for family in workloads.families()]
    report("a letter over a number: the median", statistics.median(ratios), 10, f"at most {max(ratios):.3g}")


def mark(program: str, _: Problems) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "class.csv"
        seconds = []
        for students in (300, 3000):
            path.write_text(workloads.class_file(students, 20))
            seconds.append(process_seconds([program], [f":mark {path}"], 3))
        report("300 students by 20 problems, in s", seconds[0], 10, "")
        report("3,000 students over 300", seconds[1] / seconds[0], 12, f"{seconds[1]:.3g} s")
        with Conversation([program]) as gradus:
            gradus.ask(f":mark {path}, {folder}/results.csv")
            report("3,000 students: memory in MB", gradus.peak_megabytes(), 200, "")


def lines_of(path: Path | None) -> list[str]:
    return path.read_text().splitlines() if path else []


ALL = [start, basic, full, slowest, wide, growth, shapes, hostile, names, deep, memory]
ALL += [limits, solve, study, explore, parameters, mark]
SECTIONS = {section.__name__: section for section in ALL}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--program", help="the gradus to time")
    for kind in ("formulas", "limits", "equations", "curves"):
        parser.add_argument(f"--{kind}", type=Path, metavar="FILE")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section called {unknown[0]}")
    if not options.program:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    chosen = Problems(
        lines_of(options.formulas) or workloads.textbook(2000),
        [workloads.Limit(*line.split(" at ")) for line in lines_of(options.limits)] or workloads.limits(100),
        lines_of(options.equations) or workloads.equations(48),
        lines_of(options.curves) or workloads.curves(45),
        is_seeded=not options.formulas,
    )
    for name in options.sections or SECTIONS:
        SECTIONS[name](options.program or str(ROOT / "target" / "release" / "gradus"), chosen)
