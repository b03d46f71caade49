#!/usr/bin/env python3
"""Remakes the README's picture from the program's own coloured output.

    python3 assets/screenshot.py
"""

import re
import subprocess
from html import escape
from pathlib import Path

ASSETS = Path(__file__).resolve().parent
LINES = [":steps x^2*sin(3*x)", ":steps :limit (x^2 - 9)/(x - 3), x=3", ":check 5/x^3, -15/x^2"]

BACKGROUND, FOREGROUND = "#1d2026", "#dde1e8"
CELL_WIDTH, CELL_HEIGHT, MARGIN = 8.4, 19, 16
# What each terminal style code becomes.
STYLES = {
    "1": 'font-weight="bold"',
    "2": 'opacity="0.6"',
    "4": 'text-decoration="underline"',
    "31": 'fill="#ff7b82"',
    "32": 'fill="#8fd17a"',
    "33": 'fill="#e8c56b"',
    "34": 'fill="#74b2ff"',
    "35": 'fill="#d796f0"',
    "36": 'fill="#62cfd8"',
}
STYLE_CODE = re.compile(r"\x1b\[([0-9;]*)m")


def transcript() -> list[str]:
    rows = []
    for line in LINES:
        command = ["cargo", "run", "--release", "--quiet", "--", "--color", "always", line]
        done = subprocess.run(command, cwd=ASSETS.parent, capture_output=True, encoding="utf-8", check=True)
        rows += [f"\x1b[32m> \x1b[0m{line}", *done.stdout.splitlines(), ""]
    return rows[:-1]


def drawn(row: str, place: int) -> str:
    """One row, with every character at its own column so that any font lines up."""
    pieces = STYLE_CODE.split(row)
    y = MARGIN + CELL_HEIGHT * (place + 0.75)
    column, spans = 0, []
    for codes, text in zip(["0", *pieces[1::2]], pieces[::2]):
        style = "".join(f" {STYLES[code]}" for code in codes.split(";") if code != "0")
        for word in re.finditer(r"\S+", text):
            columns = range(column + word.start(), column + word.end())
            xs = " ".join(f"{MARGIN + CELL_WIDTH * at:.1f}" for at in columns)
            spans.append(f'<text x="{xs}" y="{y}"{style}>{escape(word[0])}</text>')
        column += len(text)
    return "".join(spans)


def picture(rows: list[str]) -> str:
    width = round(2 * MARGIN + CELL_WIDTH * max(len(STYLE_CODE.sub("", row)) for row in rows))
    height = 2 * MARGIN + CELL_HEIGHT * len(rows)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">',
            f'<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>',
            f'<g font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14" fill="{FOREGROUND}">',
            *(drawn(row, place) for place, row in enumerate(rows) if row),
            "</g></svg>\n",
        ]
    )


if __name__ == "__main__":
    (ASSETS / "screenshot.svg").write_text(picture(transcript()), encoding="utf-8")
