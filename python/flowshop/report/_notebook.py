"""What a notebook shows for a shop and for a result: HTML that is small whatever their size.

It sets no colours, so it takes those of the notebook's theme. A chart brings its own white ground.
"""

import base64
import io
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from jinja2 import Template

from flowshop._common.extras import require
from flowshop._common.wording import counted
from flowshop._model.clock import Clock
from flowshop._model.instance import Instance, doubts_of
from flowshop._model.shop_clock import clock_of
from flowshop._solver.result import Result
from flowshop.errors import InputError
from flowshop.report import _shop_outline, _summary
from flowshop.report._html import escaping_environment, template
from flowshop.report._page import page
from flowshop.report._text import facts

_Subject = TypeVar("_Subject")
_MOST_BYTES = 130_000  # Of a picture. As text it is a third longer.
_MOST_ON_A_PAGE = 1500  # Operations.
_MOST_CHECKS = 12
_LONGEST_LINE = 1000


def never_failing(html: Callable[[_Subject], str], subject: _Subject) -> str:
    """Return the HTML, or else say why there is none. Showing a value must never fail a cell."""
    try:
        return html(subject)
    except Exception as error:
        return _render(title=repr(subject), notes=[_failure("summary", error)])


def shop_html(shop: Instance) -> str:
    """The line and its rules in words, and a table of the first and last jobs."""
    return _render(
        title=shop.name or "Shop",
        size=_size(shop),
        lines=_shop_outline.lines(shop),
        checks=_first(_summary.check_lines(doubts_of(shop))),
        jobs=_shop_outline.jobs(shop),
    )


def result_html(result: Result) -> str:
    """The figures, the verdict and the findings that the terminal prints, and the Gantt chart."""
    shop = result.instance
    clock = clock_of(shop)
    return _render(
        title=shop.name or "Production plan",
        size=_size(shop),
        facts=facts(result, clock),
        verdict=_summary.verdict(result, clock),
        checks=_first(_summary.alerts(result)),
        lines=_summary.findings(result, clock),
        **_chart(result, clock),
    )


def _chart(result: Result, clock: Clock) -> dict[str, Any]:
    try:
        try:
            require("plot", "A picture here")
        except InputError as missing:
            hint = 'flowshop.write(result, "plan.html") puts the chart in a file.'
            return {"notes": [f"{hint} {missing}"], **_small_page(result, clock)}
        return {"picture": base64.b64encode(_small_picture(result, clock)).decode()}
    except Exception as error:
        return {"notes": [_failure("chart", error)]}


def _small_page(result: Result, clock: Clock) -> dict[str, str]:
    """The chart of the HTML page, which needs no library, if it takes no more than a picture."""
    if len(result.schedule) > _MOST_ON_A_PAGE:
        return {}
    parts = {"page": page(result, clock=clock, embedded=True)}
    return parts if len(_render(**parts).encode()) <= _MOST_BYTES * 4 / 3 else {}


def _small_picture(result: Result, clock: Clock) -> bytes:
    """The picture that `write` makes, with a palette, and scaled down until it is small enough."""
    from PIL import Image  # matplotlib requires it.

    from flowshop.report._figures import picture

    image = Image.open(io.BytesIO(picture(result, "png", clock=clock))).convert("RGB")
    while True:
        data = io.BytesIO()
        image.quantize(method=Image.Quantize.FASTOCTREE).save(data, "png")
        if data.tell() <= _MOST_BYTES:
            return data.getvalue()
        share = 0.85 * (_MOST_BYTES / data.tell()) ** 0.5
        size = max(1, int(image.width * share)), max(1, int(image.height * share))
        image = image.resize(size, Image.Resampling.BOX)


def _size(shop: Instance) -> str:
    counts = {"job": shop.num_jobs, "stage": shop.num_stages, "machine": len(shop.machine_names)}
    return ", ".join(counted(count, noun) for noun, count in counts.items())


def _first(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_CHECKS
    return lines[:_MOST_CHECKS] + [f"There are {rest:,} more lines to check."] * (rest > 0)


def _failure(what: str, error: Exception) -> str:
    return f"The {what} cannot be shown: {str(error) or type(error).__name__}"


def _render(**parts: Any) -> str:
    return _template().render(parts=parts)


@cache
def _template() -> Template:
    environment = escaping_environment()
    environment.filters["line"] = lambda text: _shop_outline.short(text, _LONGEST_LINE)
    return environment.from_string(template("notebook.html"))
