"""Pictures show the plan, judged by their pixels and their text."""

import io
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from PIL import Image

import flowshop as fs
from flowshop._model.clock import Clock
from flowshop.report._figures import convergence_figure, gantt_figure, picture
from flowshop.report._gantt import Gantt
from flowshop.report._gantt_axes import draw_gantt
from flowshop.report._lettering import Lettering
from flowshop.report._palette import COLOURS, FAMILY_COLOURS, LANE, LATE, LOOKS
from tests.support import chart_plans as plans


def texts(figure):
    return [text.get_text() for text in (*figure.axes[0].texts, *figure.texts)]


@pytest.mark.parametrize("chart", ["gantt", "convergence"])
def test_each_extension_gives_its_format(tmp_path, chart):
    for name in ("a.png", "a.svg", "a.pdf"):
        fs.write(plans.awkward(), tmp_path / name, chart=chart)
    with Image.open(tmp_path / "a.png") as image:
        assert (image.format, image.width) == ("PNG", 1800)
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("}svg")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF-")


@pytest.mark.parametrize("clock", [Clock(), Clock("2027-03-01 06:00")], ids=["plain", "dated"])
def test_every_operation_is_painted_on_its_machine_at_its_time(clock):
    result = plans.drawn(10, (2, 1, 3))
    figure = gantt_figure(result, clock)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels, machines = np.asarray(canvas.buffer_rgba()), result.instance.machine_names

    def colour(machine, time):
        share = (time / result.makespan, 1 - (machines.index(machine) + 0.22) / len(machines))
        x, y = figure.axes[0].transAxes.transform(share)
        return "#" + bytes(pixels[len(pixels) - round(y), round(x), :3]).hex()

    for job, _, machine, start, end in result.schedule:
        if end - start > result.makespan / 150:
            place = result.sequence.tolist().index(job)
            assert colour(machine, (start + end) / 2) == COLOURS[place % len(COLOURS)].fill
    assert colour(machines[-1], 5) == LANE


@pytest.mark.parametrize("clock", [Clock(), Clock("2027-03-01", "hours")], ids=["plain", "dated"])
def test_the_rules_are_painted_on_any_axes(clock):
    figure, gantt = Figure((12, 9)), Gantt(plans.ruled())
    other, axes = figure.subplots(2)
    draw_gantt(axes, gantt, clock, Lettering(figure, []), name_room=1)
    assert not (figure.texts or figure.artists or other.has_data() or other.texts)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())

    def colours(row, time, width=1):
        x, y = map(round, axes.transAxes.transform((time / 20, 1 - row / 3)))
        return {"#" + bytes(dot[:3]).hex() for dot in pixels[len(pixels) - y, x : x + width]}

    sour, sweet = (colour.fill for colour in FAMILY_COLOURS[:2])
    expected = {
        (0.2, 1): sweet,
        (0.2, 4): sour,
        (0.2, 15): sour,
        (0.5, 2.3): LOOKS["changeover"].fill,
        (0.2, 13): LOOKS["off_shift"].fill,
        (0.5, 13): sour,
        (1.5, 13): LOOKS["off_shift"].fill,
        (1.5, 5): sweet,
        (1.5, 15): LANE,
        (0.915, 4): LATE,
        (0.915, 1): "#ffffff",
        (2.3, 7): LATE,
    }
    assert {spot: colours(*spot) for spot in expected} == {k: {v} for k, v in expected.items()}
    assert LOOKS["blocked"].fill in colours(0.5, 7, width=12)
    assert LOOKS["downtime"].fill in colours(1.2, 5, width=12)
    low, high = axes.get_xlim()
    marks = {
        line.get_markerfacecolor(): [(x - low) / (high - low) * 20 for x in line.get_xdata()]
        for line in axes.lines[-2:]
    }
    assert marks == {"white": [pytest.approx(10)], LATE: [pytest.approx(7)]}


def test_the_key_names_what_the_chart_shows_and_no_more():
    shown = texts(gantt_figure(plans.ruled(), Clock(unit="hours")))
    assert shown[shown.index("Marks") + 1 :] == [
        *(look.label for look in LOOKS.values()),
        *("Due time, met", "Due time, missed", "Late job"),
        *("Family", "sour", "sweet"),
        *("Late: 1 of 3", "Berry, by 4 hours"),
    ]
    on_time = fs.solve(fs.Instance([[1], [1]], due=[2, 9], families=["a", "a"]))
    assert texts(gantt_figure(on_time, Clock()))[-2:] == ["Marks", "Due time, met"]
    assert "Marks" not in texts(gantt_figure(plans.small(), Clock()))


def test_a_key_says_what_it_leaves_out_and_never_cuts_a_figure():
    shown = texts(gantt_figure(plans.many_families(), Clock()))
    families = shown.index("40 families share 12 colours; the first 36 by name")
    assert shown[families + 1 : families + 12] == [f"F{k}" for k in range(11)]
    latest = shown[shown.index("Late: 80 of 80; the 12 latest") + 1]
    assert "\N{HORIZONTAL ELLIPSIS}" in latest
    assert latest.endswith(", by 123456869")


def test_words_and_key():
    shown = texts(gantt_figure(plans.small(), Clock("2027-03-01 23:00")))
    assert "3 jobs, makespan 100 minutes, ending 2027-03-02 00:40." in shown
    assert shown[-3:] == ["1. Apple soap", "2. Lemon soap", "3. Melon soap"]
    assert {"mixing", "90.0% (bottleneck)", "filling", "90.0% busy"} <= set(shown)


@pytest.mark.parametrize("start", ["2027-03-01 23:00", "2027-03-01 23:00+05:00"])
def test_the_axis_shows_the_wall_clock(start):
    (axes,) = gantt_figure(plans.small(), Clock(start)).axes
    low, high = axes.get_xlim()
    minutes = {
        label.get_text(): (label.get_position()[0] - low) / (high - low) * 100
        for label in axes.get_xticklabels()
    }
    assert minutes["23:30"] == pytest.approx(30)
    assert minutes["00:00\nTue 02 Mar"] == pytest.approx(60)


def test_short_names_are_never_mixed_with_places():
    result = fs.solve(fs.Instance([[3, 9], [9, 3]], jobs=[7, 5]), "johnson")
    assert [text for text in texts(gantt_figure(result, Clock())) if text[0] in "12"] == [
        "2 jobs, makespan 15."
    ]


@pytest.mark.parametrize(
    "result",
    [
        plans.drawn(10),
        plans.drawn(60, (3, 2, 3)),
        plans.drawn(500),
        plans.odd_ones()[-1],
        plans.ruled(),
        plans.many_families(),
    ],
    ids=["10", "60", "500", "long names", "rules", "families"],
)
def test_no_text_overlaps_or_leaves_the_picture(result):
    figure = gantt_figure(result, Clock("2027-03-01 06:00"))
    renderer = FigureCanvasAgg(figure).get_renderer()
    labels = [*figure.texts, *figure.axes[0].texts, *figure.axes[0].get_xticklabels()]
    boxes = [label.get_window_extent(renderer) for label in labels]
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_names_stay_text():
    shown = "\n".join(texts(gantt_figure(plans.awkward(), Clock())))
    assert all(name in shown for name in plans.AWKWARD)
    figure = gantt_figure(plans.awkward_rules(), Clock())
    assert {"<b>x</b>", "$f_1$</script>", "2. </script><!--, by 4"} <= set(texts(figure))
    assert not any(text.get_parse_math() for text in (*figure.texts, *figure.axes[0].texts))
    # A formula would drop both dollar signs.
    results = [fs.solve(fs.Instance([[1]], jobs=[name])) for name in ("$a_b$", "a_b")]
    with_signs, without = (picture(r, "svg", clock=Clock()).count(b"<use ") for r in results)
    assert with_signs == without + 2


def test_a_name_that_no_font_has_gives_one_warning():
    result = fs.solve(fs.Instance([[1, 2]], jobs=["\U0010fff0\U0010fff1"]))
    with pytest.warns(UserWarning, match="no installed font") as caught:
        picture(result, "png", clock=Clock())
    assert len(caught) == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("result", plans.odd_ones(), ids=range(5))
def test_odd_plans_are_drawn_without_a_warning(result):
    for chart, clock in [("gantt", Clock()), ("gantt", Clock("06:00")), ("convergence", Clock())]:
        drawing = ElementTree.parse(io.BytesIO(picture(result, "svg", clock=clock, chart=chart)))
        assert drawing.find(".//{*}use") is not None


def test_convergence_follows_the_history():
    result = fs.solve(plans.drawn(20).instance, fs.GA(generations=30, stop_at_bound=False))
    timed, by_generation = convergence_figure(result, Clock()).axes
    best, bound = (list(line.get_ydata()) for line in timed.lines)
    assert best == [*(point.makespan for point in result.history), result.makespan]
    assert best[0] > best[-1] >= bound[-1] == result.lower_bound
    assert list(by_generation.lines[0].get_ydata()) == result.history.generations.tolist()
    assert len(convergence_figure(plans.small(), Clock()).axes) == 1


def linear(colour):
    rgb = np.array(to_rgb(colour))
    return np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)


# Machado, Oliveira and Fernandes (2009), at full severity.
VISION = {
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def apart(first, second, vision):
    a, b = ((VISION[vision] @ linear(colour)).clip(0, 1) ** (1 / 2.2) for colour in (first, second))
    return np.linalg.norm(a - b)


@pytest.mark.parametrize("vision", VISION)
def test_colour_blind_readers_can_tell_neighbours_apart(vision):
    assert apart("#d62728", "#2ca02c", "deuteranopia") < 0.25  # A pair that is often confused.
    fills = [colour.fill for colour in COLOURS]
    for index, fill in enumerate(fills):
        assert apart(fill, fills[index - 1], vision) > 0.25


def test_text_on_bars_meets_the_wcag_contrast():
    for pair in [
        (colour.ink, fill)
        for colour in COLOURS + FAMILY_COLOURS
        for fill in (colour.fill, colour.twin)
    ]:
        dark, light = sorted(linear(part) @ [0.2126, 0.7152, 0.0722] for part in pair)
        assert (light + 0.05) / (dark + 0.05) >= 4.5
