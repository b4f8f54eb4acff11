"""The plots: cactus, scatter and values for a campaign, and a Pareto front."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from io import BytesIO
from itertools import cycle

from quaksmt.campaign.cases import family
from quaksmt.campaign.reporting.scores import Scores
from quaksmt.campaign.reporting.values import LARGEST_PLOTTED, series
from quaksmt.engines.scheduling.memory import require_address_space
from quaksmt.model.errors import UnsupportedError
from quaksmt.model.results import Corner

# NumPy, which matplotlib loads, reserves most of this for OpenBLAS.
require_address_space(230 << 20)

import matplotlib  # noqa: E402
from matplotlib.axes import Axes  # noqa: E402
from matplotlib.axis import Axis  # noqa: E402
from matplotlib.figure import Figure  # noqa: E402
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter  # noqa: E402

# Okabe and Ito's colours, which the colour-blind can tell apart; the markers do that in black and white.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")
_MARKERS = "os^DvPX<"
_GREY = "#8a8f98"
_UNSOLVED = 1.6
"""How far beyond the limit unsolved cases are drawn, as a factor."""
_BANDS = ("timeout", "other failure", "unsupported")
"""The ways of not solving a case, each of which has a line of its own beyond the limit."""
_BAND_LINES = ("--", "-.", ":")
_MARKS_PER_CURVE = 30
_LEGEND_ENTRIES = 16
_LABEL_LENGTH = 24
_NAMED_CASES = 50
_NO_DATE = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def style() -> Iterator[None]:
    """Set the style of the plots that are drawn and rendered within this block."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        matplotlib.rcdefaults()
        matplotlib.rc("text", parse_math=False)
        matplotlib.rc("axes.spines", top=False, right=False)
        matplotlib.rc("axes", grid=True, axisbelow=True)
        matplotlib.rc("grid", color="#e8eaed")
        matplotlib.rc("legend", frameon=False)
        matplotlib.rc("pdf", fonttype=42)  # Publishers refuse the default, Type 3.
        matplotlib.rc("svg", hashsalt="quaksmt")
        yield


def render(figure: Figure, format: str) -> bytes:
    content = BytesIO()
    figure.savefig(content, format=format, dpi=160, metadata=_NO_DATE.get(format), bbox_inches="tight")
    return content.getvalue()


def cactus(scores: Scores) -> Figure:
    """Plot each engine's times on the cases that it solved, in increasing order."""
    figure = Figure(figsize=(8, 3.8))
    axes = figure.add_subplot(xlabel="cases solved", ylabel="time per case (s)", yscale="log")
    low, limit = _time_range(scores, scores.engines)
    for engine, colour, marker in zip(scores.engines, cycle(_COLOURS), cycle(_MARKERS)):
        times = sorted(_times(scores, engine))
        [curve] = axes.plot(
            range(1, len(times) + 1), times, label=f"{scores.title[engine]} ({len(times)})", color=colour
        )
        marked = range(len(times) - 1, -1, -max(1, len(scores.to_solve) // _MARKS_PER_CURVE))
        curve.set(marker=marker, markersize=4, markevery=list(marked))
    axes.axhline(limit, color=_GREY, linestyle="--", linewidth=0.8)
    _label_line(axes, limit, f"time limit, {limit:g} s")
    axes.set(xlim=(0, max(1, len(scores.to_solve)) * 1.02), ylim=(low, limit * _UNSOLVED))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    _plain_numbers(axes.yaxis)
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))
    return figure


def scatter(scores: Scores, across: str, up: str) -> Figure:
    """Plot each case at the times of two engines. Above the diagonal, the first is faster."""
    figure = Figure(figsize=(4.6, 4.6))
    axes = figure.add_subplot(
        xlabel=f"{scores.title[across]} (s)", ylabel=f"{scores.title[up]} (s)", xscale="log", yscale="log"
    )
    low, limit = _time_range(scores, (across, up))
    high = limit * _UNSOLVED ** (len(_BANDS) + 0.5)
    axes.set(xlim=(low, high), ylim=(low, high), aspect="equal")
    axes.plot([low, limit], [low, limit], color=_GREY, linewidth=0.8)
    for height, (words, line) in enumerate(
        zip((f"timeout, {limit:g} s", *_BANDS[1:]), _BAND_LINES, strict=True), 1
    ):
        edge = limit * _UNSOLVED**height
        axes.plot([low, edge, edge], [edge, edge, low], color=_GREY, linestyle=line, linewidth=0.6)
        _label_line(axes, edge, words)
    _plain_numbers(axes.xaxis)
    _plain_numbers(axes.yaxis)
    _dots(axes, scores, across, up)
    return figure


def values(numbers: dict[str, float]) -> Figure:
    """A curve over the sizes for each series of cases, or else a point for each case."""
    figure = Figure(figsize=(8, 3.8))
    axes = figure.add_subplot(ylabel="value")
    if (curves := series(numbers)) and len(curves) <= _LEGEND_ENTRIES:
        lines = [
            axes.plot(*zip(*points, strict=True), color=colour, marker=marker, markersize=4)[0]
            for points, colour, marker in zip(curves.values(), cycle(_COLOURS), cycle(_MARKERS))
        ]
        axes.set(xlabel="n")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.legend(lines, list(map(_label, curves)), loc="upper left", bbox_to_anchor=(1.01, 1))
    else:
        axes.plot(list(numbers.values()), "o", color=_COLOURS[0], markersize=4)
        stride = 1 + len(numbers) // _NAMED_CASES
        names = list(map(_label, numbers))[::stride]
        axes.set_xticks(range(0, len(numbers), stride), names, rotation=60, ha="right", size=7)
    return figure


def front(pieces: Sequence[Sequence[Corner]], across: str, up: str) -> Figure:
    """The pieces as lines between their corners, above the shaded area of what they dominate."""
    figure = Figure(figsize=(5.2, 3.8))
    axes = figure.add_subplot(xlabel=across, ylabel=up)
    lines = [([_plotted(c.first) for c in piece], [_plotted(c.second) for c in piece]) for piece in pieces]
    for x, y in lines:
        axes.plot(x, y, color=_COLOURS[0], marker="o", markersize=5)
    for end in (corner for piece in pieces for corner in piece if corner.is_open):
        axes.plot(_plotted(end.first), _plotted(end.second), "o", color=_COLOURS[0], mfc="white", ms=5)
    axes.margins(0.1)
    (left, _), (bottom, _) = limits = axes.get_xlim(), axes.get_ylim()
    for x, y in lines:
        axes.fill([left, left, *x, x[-1]], [bottom, y[0], *y, bottom], color="#dcebf5", linewidth=0, zorder=0)
    axes.set(xlim=limits[0], ylim=limits[1])
    return figure


def _plotted(value: Fraction) -> float:
    if abs(value) > LARGEST_PLOTTED:
        raise UnsupportedError("a value is too large to plot; rescale the weights")
    return float(value)


def _label_line(axes: Axes, height: float, words: str) -> None:
    axes.text(0.01, height, words, transform=axes.get_yaxis_transform(), va="bottom", color="#555", size=7)


def _dots(axes: Axes, scores: Scores, across: str, up: str) -> None:
    def place(name: str, engine: str) -> float:
        time = scores.time_to_solve(name, engine)
        status = scores.outcome(name, engine).status
        band = _BANDS.index(status) if status in _BANDS else 1
        return scores.manifest.limits.seconds * _UNSOLVED ** (band + 1) if time is None else time

    families: dict[str, list[str]] = {}
    for name in scores.to_solve:
        families.setdefault(family(name), []).append(name)
    if len(families) > _LEGEND_ENTRIES or not families:
        families = {"all families": scores.to_solve}
    handles = []
    for names, colour, marker in zip(families.values(), cycle(_COLOURS), cycle(_MARKERS)):
        x, y = ([place(name, engine) for name in names] for engine in (across, up))
        handles.append(axes.scatter(x, y, s=22, color=colour, marker=marker, alpha=0.75, linewidths=0))
    axes.legend(
        handles, list(map(_label, families)), loc="upper left", bbox_to_anchor=(1, 1), handletextpad=0.1
    )


def _label(title: str) -> str:
    return title if len(title) <= _LABEL_LENGTH else f"{title[:_LABEL_LENGTH]}…"


def _times(scores: Scores, engine: str) -> list[float]:
    return [time for name in scores.to_solve if (time := scores.time_to_solve(name, engine))]


def _time_range(scores: Scores, engines: Sequence[str]) -> tuple[float, float]:
    limit = scores.manifest.limits.seconds
    return min([limit / 10, *(time for engine in engines for time in _times(scores, engine))]) / 1.5, limit


def _plain_numbers(axis: Axis) -> None:
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,), numticks=12))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())
