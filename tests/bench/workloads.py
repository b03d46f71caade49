"""Seeded formulas for the benchmark, in a syntax that gradus and its peers all read."""

import random
from typing import NamedTuple

FUNCTIONS = ["sin", "cos", "tan", "exp", "ln", "sqrt", "atan", "sinh", "cosh", "asin"]


def polynomial(dice: random.Random, names: list[str]) -> str:
    degrees = sorted(dice.sample(range(5), dice.randint(2, 3)), reverse=True)
    text = ""
    for degree in degrees:
        name = dice.choice(names)
        power = {0: "", 1: f"*{name}"}.get(degree, f"*{name}^{degree}")
        text += f"{dice.choice('+-') if text else ''}{dice.randint(2, 9)}{power}"
    return text


def factor(dice: random.Random, names: list[str]) -> str:
    name, function = dice.choice(names), dice.choice(FUNCTIONS)
    return dice.choice(
        [
            f"{name}^{dice.randint(2, 6)}",
            f"{function}({name})",
            f"{function}({dice.randint(2, 9)}*{name})",
            f"{function}({polynomial(dice, names)})",
            f"({polynomial(dice, names)})",
            f"({polynomial(dice, names)})^{dice.randint(2, 5)}",
        ]
    )


def exercise(dice: random.Random) -> str:
    """A sum, product, quotient or composition, about as long as a textbook's."""
    names = dice.choice([["x"], ["x"], ["t"], ["x", "y"]])
    first, second = factor(dice, names), factor(dice, names)
    return dice.choice(
        [
            f"{first}*{second}",
            f"{first}/{second}",
            f"{first}+{dice.randint(2, 9)}*{second}",
            f"{dice.choice(FUNCTIONS)}({first})",
        ]
    )


def textbook(count: int) -> list[str]:
    """`count` different exercises. A longer list starts with a shorter one."""
    dice, found = random.Random(1), {}
    while len(found) < count:
        found[exercise(dice)] = None
    return list(found)


def rosenbrock(terms: int) -> str:
    return "+".join(f"100*(x{i + 1}-x{i}^2)^2+(1-x{i})^2" for i in range(terms))


def long_formulas(count: int) -> dict[str, str]:
    """Sums and products of several shapes, each with `count` parts."""
    shapes = {
        "waves": ("+", lambda i: f"{i}*x^{i % 7 + 1}*sin({i}*x)"),
        "powers": ("+", lambda i: f"{i}*x^{i}"),
        "fractions": ("+", lambda i: f"1/(x+{i})"),
        "logarithms": ("+", lambda i: f"ln(x^2+{i})"),
        "roots": ("+", lambda i: f"sqrt(x+{i})*exp({i}*x)"),
        "like factors": ("*", lambda i: f"(x+{i % 5})^{i}"),
        "exponentials": ("*", lambda i: f"exp(x^{i})"),
    }
    return {name: sign.join(part(i) for i in range(1, count + 1)) for name, (sign, part) in shapes.items()}


def nested_sines(depth: int) -> str:
    return "sin(" * depth + "x" + ")" * depth


class Limit(NamedTuple):
    formula: str
    # As `:limit` takes it: `0`, `0+` or `inf`.
    point: str


def filled(templates: list[str], count: int) -> list[str]:
    """The templates in turn, with small numbers for `{a}`, `{b}` and `{c}`."""
    dice = random.Random(1)
    numbers = (dict(zip("abc", dice.sample(range(2, 10), 3))) for _ in range(count))
    return [templates[place % len(templates)].format(**own) for place, own in enumerate(numbers)]


def limits(count: int) -> list[Limit]:
    templates = [
        "(x^2-{a}^2)/(x^2-({a}+{b})*x+{a}*{b}) at {a}",
        "(sqrt(x+{a}^2)-{a})/x at 0",
        "tan({a}*x)/sin({b}*x) at 0",
        "(exp({a}*x)-1-{a}*x)/x^2 at 0",
        "sqrt(x^2+{a}*x)-x at inf",
        "(1+{a}/x)^({b}*x) at inf",
        "x^{a}*ln(x) at 0+",
        "({a}^x+{b}^x)^(1/x) at inf",
        "1/ln(x)-{a}/(x^{a}-1) at 1",
        "exp(x)*(exp({a}/x-exp(-x))-exp({a}/x)) at inf",
    ]
    return [Limit(*own.split(" at ")) for own in filled(templates, count)]


def equations(count: int) -> list[str]:
    """Expressions in `x` that are to be 0."""
    templates = [
        "x^2-{a}*x-{b}",
        "x^4-{a}*x^2+{b}*x-{c}",
        "1/(x-{a})+{b}/(x+{c})-1",
        "sqrt(x+{a})-x+{b}",
        "exp(2*x)-{a}*exp(x)-{b}",
        "ln(x)+ln(x+{a})-ln({b})",
        "2*sin({a}*x)-1",
        "abs(x-{a})-{b}*x",
    ]
    return filled(templates, count)


def curves(count: int) -> list[str]:
    templates = [
        "x^3-{a}*x^2+{b}*x-{c}",
        "x^4-{a}*x^3",
        "(x^2-{a})/(x-{b})",
        "{a}*x/(x^2+{b})",
        "x^2*exp(-{a}*x)",
        "x*sqrt({a}-x^2)",
        "ln(x^2+{a})",
        "sin(x)+cos(x)",
        "x^(2/3)*(x-{a})",
    ]
    return filled(templates, count)


def surfaces(count: int) -> list[str]:
    templates = [
        "x^3-{a}*x+y^2",
        "x^2*y-{a}*y^2",
        "x*y*exp(-x^2-y^2)",
        "sin(x)*cos(y)",
        "ln({a}+x^2+{b}*y^2)",
        "(x-{a}*y)/(1+x^2+y^2)",
    ]
    return filled(templates, count)


def dense_polynomial(degree: int) -> str:
    dice = random.Random(1)
    return "+".join(f"({dice.randint(-99, 99)})*x^{power}" for power in range(degree + 1))


def class_file(students: int, problems: int) -> str:
    """Answers of which a third are right, a third have a slip, and a third are wrong in their own way."""
    dice, rows = random.Random(1), ["student,problem,answer"]
    for student in range(students):
        for problem in range(problems):
            a, b = 2 + problem % 5, 2 + problem // 5
            inner = dice.choice([b, 1, dice.randint(10, 999)])
            answer = f"{a}x^{a - 1} sin({b}x) + {inner}x^{a} cos({b}x)"
            rows.append(f"student {student},x^{a}*sin({b}x),{answer}")
    return "\n".join(rows)


def families() -> list[str]:
    """Questions in which `{a}` is to be a letter, or a number."""
    return [
        ":critical x^3-3*{a}*x, x",
        ":critical x^4-2*{a}*x^2, x",
        ":critical x*exp(-{a}*x), x",
        ":critical x+{a}/x, x",
        ":extrema x*({a}-x), x=0..1",
        ":extrema x^2+{a}*x, x=-1..2",
        ":study x^3-{a}*x, x",
        ":study x/(x^2+{a}), x",
        ":solve x^2+{a}*x+1=0, x",
        ":solve ln({a}*x)=3, x",
        ":solve x^2<{a}, x",
        ":solve (x-1)*(x-{a})>0, x",
        ":domain sqrt({a}-x^2), x",
        ":limit ({a}*x^2+1)/(x+3), x=inf",
        ":limit sin({a}*x)/x, x=0",
    ]
