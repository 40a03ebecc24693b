"""What the plan's page and a study's report share."""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from flowshop.report._palette import INK, LANE, LATE, MUTED, RULE

SHADES = {"ink": INK, "muted": MUTED, "rule": RULE, "lane": LANE, "late": LATE}


def escaping_environment() -> Environment:
    """Templates in which a user's text stays text, and a misspelt variable is an error."""
    return Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )


def template(name: str) -> str:
    return (files("flowshop.report") / "templates" / name).read_text("utf-8")
