"""Timing, and the rows of the table."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

OURS = str(Path(sys.executable).with_name("filter-lsp"))
PEERS = Path(__file__).resolve().parent.parent / ".bench"


class Row(NamedTuple):
    work: str
    figure: float
    target: float
    unit: str
    detail: str = ""

    def __str__(self) -> str:
        verdict = "" if self.figure <= self.target else " (missed)"
        return f"| {self.work} | {self.figure:.3g}{self.unit}{verdict} | {self.target:g}{self.unit} | {self.detail} |"


def seconds(*command: str | Path, exits: tuple[int, ...] = (0,)) -> float:
    started = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    if done.returncode not in exits:
        raise SystemExit(f"{command[0]} exited with {done.returncode}: {done.stderr}")
    return time.perf_counter() - started


def ratio(work: str, ours: Callable[[], float], theirs: Callable[[], float], target: float, rounds: int) -> Row:
    """Runs the two in turn, so that a busy moment slows both, and takes the median ratio."""
    pairs = [(ours(), theirs()) for _ in range(rounds)]
    shown = (f"{took * 1000:.3g} ms" if took < 1 else f"{took:.3g} s" for took in map(median, zip(*pairs, strict=True)))
    return Row(work, median(first / second for first, second in pairs), target, "x", " beside ".join(shown))
