"""Seeded short lines that ask for far more than can be given, over every command."""

import random

LONGEST = 79

# `F` and `G` are formulas in x, `H` is one in x and y, `C` a constant and `N` a count.
COMMANDS = """F | H | C | f = F | F'' | :simplify F | :expand F | :expand H | :factor F | :factor H | :eval F, x=C | :eval C
| :table F, x=0..C | :solve F = G | :solve F < C | :solve H = 1, x^N + y = 2 | :domain F | :secant F, x=1..C
| :limit F, x=0 | :limit F, x=inf | :limit H, (x, y)->(0, 0) | :continuous F | :delta F, x=1 | :diff F, x, N
| :diff H, x, N, y, N | :definition F | :differentiable F | :nth F | :implicit H = 1, y, x, N | :inverse F
| :inverse F, y=C | :parametric F, G, x, N | :tangent F, x=C | :normal H = 1, x=1 | :motion F, x=0..C
| :rates H = 1, t, x = 1, x' = C | :approx F, x=C | :differential H | :mvt F, x=1..C | :taylor F, x=0, N
| :taylor H, x=1, y=1, N | :newton F, x=C, N | :critical F | :critical H | :extrema F | :extrema F, x=0..C
| :extrema H, x^2 + y^2 = 1 | :study F | :study a*F | :grad H | :directional H, x=1, y=2, (3, 4) | :hessian H
| :jacobian H, F | :backprop H, x=C, y=2 | :steps F | :steps :diff F, x, N | :steps :limit F, x=0
| :steps :solve F = 1 | :steps :expand F | :steps :factor F | :steps :study F | :tree F | :ast F
| :apply product rule, F*G | :plot F | :plot H | :plot H = 1 | :plot F, G | :explore F | :explore H | :pretty F
| :export latex, F | :export python, H | :check F, G | :check (:solve F = 1), C | :work F | :equal F, G
| :rule mine: F = G | :assume F > 0"""

SHAPES = [
    "tan(U)", "sin(U)", "e^(U)", "ln(U)", "sqrt(U)", "atan(U)", "abs(U)", "floor(U)", "sec(U)", "asin(U)",
    "(U)^K", "(U+1)^K", "(U)^(1/K)", "U^K", "(U)^(V)", "U*V", "U/(V)", "U+V", "U-K", "sin(K*U)", "K^(U)",
    "1/(1+U)", "tan(tan(tan(U)))", "e^e^(U)", "max(U,V)",
]  # fmt: skip
SIZES = ["2", "3", "7", "12", "30", "99", "200", "999", "5000", "99999", "10^9"]
COUNTS = ["3", "8", "20", "60", "200", "1000"]
CONSTANTS = ["2", "pi", "1000", "10^50", "9^9^4", "1/10^30", "e^999", "sqrt(2)+sqrt(3)", "999!", "2^(1/999)"]


def formula(dice: random.Random, letters: str, depth: int) -> str:
    if depth == 0:
        return dice.choice(letters)
    parts = {
        "U": lambda: formula(dice, letters, depth - 1),
        "V": lambda: formula(dice, letters, dice.randrange(depth)),
        "K": lambda: dice.choice(SIZES),
    }
    return "".join(parts[letter]() if letter in parts else letter for letter in dice.choice(SHAPES))


def lines(count: int, seed: int = 1) -> list[str]:
    dice, commands = random.Random(seed), [own.strip() for own in COMMANDS.split("|")]
    parts = {
        "F": lambda: formula(dice, "x", dice.randint(1, 4)),
        "G": lambda: formula(dice, "x", dice.randint(1, 2)),
        "H": lambda: f"{formula(dice, 'xy', dice.randint(1, 3))}{dice.choice('+*/')}{formula(dice, 'yx', 2)}",
        "C": lambda: dice.choice(CONSTANTS),
        "N": lambda: dice.choice(COUNTS),
    }
    found = [":diff tan(x), x, 1000", ":extrema x^999 - x^998 + x", ":definition x^999"]
    while len(found) < count:
        command = commands[len(found) % len(commands)]
        line = "".join(parts[letter]() if letter in parts else letter for letter in command)
        if len(line) <= LONGEST:
            found.append(line)
    return found
