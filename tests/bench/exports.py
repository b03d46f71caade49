#!/usr/bin/env python3
"""Runs exported Python, NumPy and Rust against `:eval` at seeded points, extremes among them.

    python3 tests/bench/exports.py PROGRAM [POINTS]
"""

import json
import math
import random
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

FORMULAS = """
-y*ln(sigmoid(x)) - (1 - y)*ln(1 - sigmoid(x)); -y*ln(1/(1 + e^(-x))) - (1 - y)*ln(1 - 1/(1 + e^(-x)))
ln(1 + e^(x*y)); ln(e^x + e^y); e^x/(e^x + e^y); ln(cosh(x)) + y; y*tanh(x); y*sigmoid(x); y*atan(e^x)
(2*x)^y + y; atan2(-y, x); y*atanh(x); y*asinh(x); y*acosh(x); y*asech(x); y*acoth(x); y*asec(x)
sqrt(x^2 + y^2); y*sqrt(1 - x^2); y + (e^x - 1); y*ln(1 + x); y*(1 - cos(x)); y*(1 - erf(x)); y*x^(1/3)
sqrt(x) + y; y*e^(-x^2/2); max(x, 0)*y; cases(x^2 if x < y, ln(x - y + 1) otherwise); y/(1 + x^2); y*sech(x)
""".strip().replace("\n", "; ").split("; ")
SIZES = [0.0, 1.0, 2.0, 40.0, 60.0, 700.0, 800.0, 1e-9, 1e-100, 1e9, 1e100, 1 - 2**-53, 1 + 2**-52]
Point = tuple[float, float]


def ask(program: str, lines: list[str]) -> list[dict]:
    done = subprocess.run([program, "--json"], input="\n".join(lines), capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.splitlines()]


def seeded_points(dice: random.Random, count: int) -> list[Point]:
    def size() -> float:
        return dice.choice(SIZES) if dice.random() < 0.6 else dice.uniform(0, 3)

    return [(dice.choice([-1, 1]) * size() + 0.0, dice.choice([0.0, 0.25, 1.0, 2.0, -1.5, 3.0])) for _ in range(count)]


def expected(program: str, formula: str, point: Point) -> list[float | None]:
    """The value and the slopes, where they exist and a float can hold them."""
    values = ", ".join(f"{name}={Decimal(value):f}" for name, value in zip("xy", point))
    replies = ask(program, [f":eval {part}, {values}" for part in (formula, f"diff({formula}, x)", f"diff({formula}, y)")])
    found = [None if "notes" in reply else reply.get("value") for reply in replies]
    return found if found[0] is not None else [None] * 3


def in_python(code: str, points: list[Point]) -> list[list[float]]:
    module: dict = {}
    exec(code, module)
    results = []
    for point in points:
        try:
            value, gradient = module["value_and_gradient"](*point)
            results.append([float(number) for number in (value, *gradient)])
        except (ArithmeticError, ValueError):
            results.append([math.nan] * 3)
    return results


def in_rust(code: str, points: list[Point]) -> list[list[float]]:
    main = f'fn main() {{ for (x, y) in {points} {{ let (v, g) = value_and_gradient(x, y); println!("{{v:e}} {{:e}} {{:e}}", g[0], g[1]); }} }}'
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "main.rs"
        source.write_text(f"{code}\n{main}")
        subprocess.run(["rustc", "-Dwarnings", source], cwd=folder, check=True)
        printed = subprocess.run([source.with_suffix("")], capture_output=True, text=True, check=True).stdout
    return [[float(number) for number in line.split()] for line in printed.splitlines()]


def main(program: str, count: int) -> int:
    dice, compared, wrong = random.Random(1), 0, 0
    for formula in FORMULAS:
        points = seeded_points(dice, math.ceil(count / len(FORMULAS)))
        truths = [expected(program, formula, point) for point in points]
        for language, run in [("python", in_python), ("numpy", in_python), ("rust", in_rust)]:
            code = ask(program, [f":export {language}, {formula}"])[0]["result"]
            for point, truth, found in zip(points, truths, run(code, points)):
                for part, right, number in zip(["value", "by x", "by y"], truth, found):
                    compared += right is not None
                    if right is not None and not math.isclose(right, number, rel_tol=1e-9, abs_tol=1e-300):
                        wrong += 1
                        print(f"{language}: {formula} at {point}, {part}: {number}, not {right}")
    print(f"{wrong} of {compared} numbers differ")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 1000))
