"""Seeded formulas for the benchmark, in a syntax that gradus and its peers all read."""

import random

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


def nested_sines(depth: int) -> str:
    return "sin(" * depth + "x" + ")" * depth
