"""Self-checks: compare a student's number with one that the library computes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from numbers import Real
from typing import Any

import numpy as np

from fiscal_lib.core.errors import InputError

_NAMED_NOTEBOOKS = {"P": "primer", "D": "own_data", "C": "closing"}
# What to say when the answer would be right if multiplied by this.
_SLIPS = {
    -1: "The size is right, but check the sign.",
    100: "It is 100 times too small. Should it be in per cent?",
    0.01: "It is 100 times too large. Have you multiplied by 100 once too often?",
}


@dataclass(frozen=True)
class Answer:
    """How to compute an exercise's answer, how close counts, and what to say after a miss."""

    compute: Callable[[], float]
    tolerance: float = 0.01
    nudge: str = "Open the hint and try again."


def check(exercise: str, answer: Any, *, strict: bool = False) -> None:
    """Say whether `answer` is right for `exercise`, such as ``"2.1"``, without giving it away.

    None means not answered yet. With `strict`, anything but a right answer is an AssertionError.
    """
    right, verdict = _verdict(_find(exercise), answer)
    if strict and not right:
        raise AssertionError(f"Exercise {exercise}: {verdict}")
    print(f"Exercise {exercise}: {verdict}")


def _verdict(expected: Answer, answer: Any) -> tuple[bool, str]:
    if answer is None:
        return False, "not answered yet. Replace None with your number."
    if np.size(answer) == 1:
        answer = np.asarray(answer).item()
    if not isinstance(answer, Real) or not math.isfinite(answer):
        return False, f"the answer should be one finite number, and this is {answer!r:.60}."
    truth = expected.compute()
    if abs(float(answer) - truth) <= expected.tolerance:
        return True, f"{answer:.4g} is correct."
    # Near zero, any small number divided by 100 would pass for a slip.
    slips = _SLIPS if abs(truth) > 2 * expected.tolerance else {}
    for factor, advice in slips.items():
        if abs(float(answer) * factor - truth) <= expected.tolerance:
            return False, f"{answer:.4g} is not it. {advice}"
    return False, f"{answer:.4g} is not it. {expected.nudge}"


def _find(exercise: str) -> Answer:
    chapter = str(exercise).split(".")[0]
    module = f"chapter{chapter}" if chapter in tuple("12345") else _NAMED_NOTEBOOKS.get(chapter)
    answers = import_module(f"fiscal_lib.teaching.answers.{module}").ANSWERS if module else {}
    if exercise not in answers:
        raise InputError(
            f"Exercise {exercise!r} has no self-check. Name it as text, as in its heading: '2.1'."
        )
    return answers[exercise]
