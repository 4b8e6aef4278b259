"""A training's loss as inline SVG, for `html_report`."""

import math
from collections.abc import Sequence
from html import escape
from itertools import accumulate

import numpy as np

_POINTS = 200
"""About the most that are drawn. Each is the mean of some steps."""
_HEIGHT, _TOP, _BOTTOM = 290, 28, 244
"""In pixels. Across, places are shares of the page's width, so that letters keep their size on a phone."""
_LEFT, _RIGHT = 12, 97


def _ticks(low: float, high: float, least: float) -> list[float]:
    """Round numbers, at `least` so far apart, from `low` or below to `high` or above."""
    rough = max((high - low) / 5, least)
    power = 10 ** math.floor(math.log10(rough))
    gap = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    first = math.floor(low / gap)
    return [gap * count for count in range(first, max(math.ceil(high / gap), first + 1) + 1)]


def _means(losses: Sequence[float], before: int, size: int) -> list[tuple[float, float]]:
    """Steps and losses, each averaged over about `size` steps. `before` steps came earlier."""
    values = np.asarray(losses, float)
    steps = np.flatnonzero(np.isfinite(values))
    groups = np.array_split(steps, -(-len(steps) // size)) if len(steps) else []
    return [(before + 1 + group.mean(), values[group].mean()) for group in groups]


def _text(across: float, down: float, anchor: str, words: str) -> str:
    return f'<text x="{across:.2f}%" y="{down:.1f}" text-anchor="{anchor}">{escape(words)}</text>'


def _rule(left: float, top: float, right: float, bottom: float, style: str = 'stroke="#8885"') -> str:
    return f'<line x1="{left:.2f}%" y1="{top:.1f}" x2="{right:.2f}%" y2="{bottom:.1f}" {style}/>'


def loss_curve(rounds: Sequence[Sequence[float]], measure: str, unit: str = "step") -> str:
    """The rounds' losses, one for each `unit`, end to end. NaN is unknown; with nothing else, it is empty."""
    starts = [0, *accumulate(map(len, rounds))]
    size = max(-(-starts[-1] // _POINTS), 1)
    lines = [_means(losses, start, size) for losses, start in zip(rounds, starts, strict=False)]
    if not (values := [value for line in lines for _, value in line]):
        return ""
    levels = _ticks(min(values), max(values), max(abs(values[0]), 1) / 1000)

    def across(step: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * step / starts[-1]

    def down(value: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (value - levels[0]) / (levels[-1] - levels[0])

    parts = [_text(0, 13, "start", measure), _text((_LEFT + _RIGHT) / 2, _HEIGHT - 6, "middle", unit)]
    for level in levels:
        y = down(level)
        parts += [_rule(_LEFT, y, _RIGHT, y), _text(_LEFT - 1, y + 4, "end", f"{level:g}")]
    steps = [step for step in _ticks(0, starts[-1], 1) if step <= starts[-1]]
    parts += [_text(across(step), _BOTTOM + 20, "middle", f"{step:,.0f}") for step in steps]
    for start in starts[1:-1]:
        x = across(start + 0.5)
        parts.append(_rule(x, _TOP, x, _BOTTOM, 'stroke="#888" stroke-dasharray="4"'))
    parts.append(f'<svg viewBox="0 0 100 {_HEIGHT}" preserveAspectRatio="none">')
    for line in filter(None, lines):
        drawn = line if line[1:] else line * 2  # so that a lone point shows, as a dot
        points = " ".join(f"{across(step):.2f},{down(value):.1f}" for step, value in drawn)
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="var(--line)" stroke-width="2" '
            'stroke-linecap="round" stroke-linejoin="round" vector-effect="non-scaling-stroke"/>'
        )
    ends = max(len(values) // 10, 1)  # one step's loss is mostly chance
    first, last = np.mean(values[:ends]), np.mean(values[-ends:])
    said = escape(f"The {measure} goes from about {first:.2f} to {last:.2f}.")
    averaged = f" Each point is the mean of about {size}." * (size > 1)
    return (
        f'<figure><svg role="img" aria-label="{said}" height="{_HEIGHT}">{"".join(parts)}</svg></svg>'
        f"<figcaption>{said}{averaged}</figcaption></figure>"
    )
