"""The files of a report."""

from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from quaksmt.campaign.reporting import plots, tables, values
from quaksmt.campaign.reporting.scores import Scores


def documents(scores: Scores, title: str) -> Iterator[tuple[str, str | bytes]]:
    """The name and the content of each file of a report."""
    yield "report.md", tables.markdown(scores)
    yield "report.tex", tables.latex(scores)
    if found := values.values_of(scores):
        yield "values.csv", values.as_csv(found)
    first, *others = scores.engines
    with plots.style():
        cactus = plots.cactus(scores)
        images = {f"cactus.{format}": plots.render(cactus, format) for format in ("pdf", "svg", "png")}
        if numbers := values.finite_values(found):
            figure = plots.values(numbers)
            images |= {f"values.{format}": plots.render(figure, format) for format in ("pdf", "svg")}
        scatters = {}
        for other in others:
            scatter = plots.scatter(scores, first, other)
            images[f"scatter-{first}-{other}.pdf"] = plots.render(scatter, "pdf")
            scatters[other] = _embedded(plots.render(scatter, "svg"))
    yield from images.items()
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    page = environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    shown = {name: _embedded(image) for name, image in images.items() if name.endswith(".svg")}
    fields = {"title": title, "headline": tables.headline(scores), "scores": scores, "values": found}
    yield "report.html", page.render(**fields, images=shown, scatters=scatters)


def _embedded(svg: bytes) -> str:
    return f"data:image/svg+xml;base64,{b64encode(svg).decode()}"
