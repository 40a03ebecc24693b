"""A drawn shop, written as a table, comes back the same or with a message that names the cause."""

import random
import re
from dataclasses import dataclass

import pytest

import flowshop as fs
from flowshop.io._read import read_described
from tests.support import table_writer as writer
from tests.support.drawn_shops import draw_shop, meaning_of_drawn, meaning_of_instance

TERMS = ("unit", "release", "due", "weights", "setups", "quantity")
COMMON = ("skips", "decimals")

# The features that each layout can state.
LAYOUTS = {
    writer.row_per_job: (*COMMON, "dedicated", *TERMS),
    writer.column_per_machine: (*COMMON, "dedicated", "unit", "release", "due", "weights"),
    writer.row_per_operation: (*COMMON, "dedicated", *TERMS, "alternatives"),
    writer.row_per_machine_visit: (*COMMON, *TERMS),
    writer.column_per_job: ("skips", "decimals"),
    writer.no_header: ("skips", "decimals"),
}
CASES = [
    pytest.param(layout, feature, id=f"{layout.__name__}-{feature}")
    for layout, features in LAYOUTS.items()
    for feature in features
]


@dataclass
class Trip:
    differences: list
    messages: list
    """The error, or the doubts."""
    cells: set
    text: str

    def __str__(self):
        return "\n".join([self.text, *self.differences, *self.messages])

    def names_a_cause(self):
        """Whether a message points at something in the table, or at an option."""
        said = " ".join(self.messages)
        pointer = re.search(r"--[a-z]+|\b(row|column|cell)s? [A-Z\d]", said)
        return bool(pointer) or any(repr(cell) in said for cell in self.cells)


def round_trip(folder, layout, feature, seed, *, plain):
    """The shop has the feature, and may have any that its layout lists before that one."""
    rng = random.Random(f"{layout.__name__} {feature} {seed}")
    earlier = LAYOUTS[layout][: LAYOUTS[layout].index(feature)]
    features = {feature, *(other for other in earlier if rng.random() < 0.3)}
    style = writer.draw_style(rng, plain=plain, numbered=layout is writer.column_per_job)
    if layout is writer.no_header:
        # With no title above them, numbers could as well be times.
        style.ids = rng.choice(["lettered", "coded", "worded"]) if plain else style.ids
    drawn = draw_shop(rng, features, style.stages, style.ids)
    if "quantity" in features:
        drawn.unit = "minutes"
    rows = layout(drawn, style, rng)
    path = folder / f"shop.{style.suffix}"
    path.write_bytes(writer.as_file(rows, style))
    cells = {cell for row in rows for cell in row if isinstance(cell, str)}
    text = f"seed {seed}, {style.suffix}, {style.encoding}\n{writer.as_text(rows, style)}"
    try:
        shop, notes = read_described(path)
    except fs.InputError as error:
        return Trip(["refused"], [str(error)], cells, text)
    wanted, found = meaning_of_drawn(drawn), meaning_of_instance(shop)
    if layout is not writer.no_header:
        # A stage may keep its title's unit.
        wanted["stages"], found["stages"] = drawn.stages, [s.split(" (")[0] for s in shop.stages]
    differences = [f"{k}: {found[k]}, not {wanted[k]}" for k in wanted if found[k] != wanted[k]]
    return Trip(differences, [note.text for note in notes if note.is_doubt], cells, text)


@pytest.mark.parametrize(("layout", "feature"), CASES)
def test_a_plain_table_comes_back_the_same_with_no_warning(tmp_path, layout, feature):
    for seed in range(3):
        trip = round_trip(tmp_path, layout, feature, seed, plain=True)
        assert not trip.differences + trip.messages, str(trip)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_table_comes_back_the_same_or_says_why_not(tmp_path, layout):
    trips = [
        round_trip(tmp_path, layout, feature, seed, plain=False)
        for feature in LAYOUTS[layout]
        for seed in range(100, 104)
    ]
    silent = [trip for trip in trips if trip.differences and not trip.names_a_cause()]
    assert not silent, "\n\n".join(map(str, silent))
    assert sum(not trip.differences for trip in trips) >= len(trips) / 2
