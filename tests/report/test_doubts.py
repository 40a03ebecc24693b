"""A reader's doubts stand beside every verdict."""

import copy
import json
import pickle

import pytest
from python_calamine import CalamineWorkbook

import flowshop as fs
from flowshop._model.clock import Clock
from flowshop._model.instance import doubts_of
from flowshop.io._account import describe, keep_doubts
from flowshop.io._json import to_json
from flowshop.io._notes import Note
from flowshop.report._text import to_text
from tests.support.commands import PLAIN, run

DOUBT = "'<script>$a_b$\x1b[2J\n=1' may be no stage"
LINE = r"Check: '<script>$a_b$\x1b[2J\n=1' may be no stage"
HEDGED = "If the input was read as meant, this plan is proven best"
MISSPELT = "job,stage,time\n" + "".join(
    f"{job},{'drilling' if job != 'F' else 'driling'},3\n{job},packing,2\n" for job in "ABCDEF"
)


def sure():
    return fs.Instance([[3, 2], [1, 4], [2, 2]])


def doubted(*doubts):
    shop = sure()
    keep_doubts(shop, [Note("no doubt"), *map(Note.doubt, doubts or [DOUBT])])
    return shop


@pytest.mark.parametrize(
    "copied",
    [
        lambda shop: shop.replace(objective="flow-time"),
        copy.deepcopy,
        lambda shop: pickle.loads(pickle.dumps(fs.solve(shop))).instance,
        lambda shop: fs.replan(shop, fs.solve(shop), now=1).instance.replace(name="later"),
        lambda shop: list(fs.solve_many([sure(), shop]))[1].instance,
    ],
)
def test_doubts_go_with_every_copy(copied):
    assert doubts_of(copied(doubted())) == (DOUBT,)
    assert doubts_of(copied(sure())) == ()


def test_doubts_are_no_part_of_the_problem():
    shop = pickle.loads(pickle.dumps(doubted()))
    assert (shop, hash(shop), to_json(shop)) == (sure(), hash(sure()), to_json(sure()))


def test_text_and_page_repeat_a_doubt_as_text(tmp_path):
    result = fs.solve(doubted())
    assert f"{HEDGED}: no schedule finishes sooner.\n{LINE}\n" in to_text(result, Clock())
    fs.write(result, tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert HEDGED in page
    assert r'<p class="check">Check: &#39;&lt;script&gt;$a_b$\x1b[2J\n=1&#39; may' in page


def test_the_workbook_repeats_a_doubt_and_can_still_be_checked(tmp_path):
    fs.write(fs.solve(doubted()), path := tmp_path / "plan.xlsx")
    rows = CalamineWorkbook.from_path(str(path)).get_sheet_by_name("Summary").to_python()
    assert rows[1][0].startswith(HEDGED)
    assert rows[2][0] == LINE
    assert ["Proven best", "yes, if the input was read as meant"] in [row[:2] for row in rows]
    assert fs.check(sure(), path)


@pytest.mark.parametrize("chart", ["gantt_figure", "convergence_figure"])
def test_pictures_make_room_for_doubts(chart):
    draw = getattr(pytest.importorskip("flowshop.report._figures"), chart)
    figure = draw(fs.solve(doubted(DOUBT, *(f"doubt {k}" for k in range(50)))), Clock())
    checks = [text for text in figure.texts if "check" in text.get_text().lower()]
    assert (checks[0].get_text(), len(checks)) == (LINE, 12)
    assert checks[-1].get_position()[1] > figure.axes[0].get_position().y1


def test_a_saved_result_keeps_its_doubts_outside_its_shop(tmp_path):
    fs.write(fs.solve(doubted()), path := tmp_path / "plan.json")
    document = json.loads(path.read_text())
    assert (document["format_version"], document["checks"]) == (1, [DOUBT])
    assert document["instance"] == json.loads(to_json(sure()))
    assert doubts_of(fs.read_result(path).instance) == (DOUBT,)
    assert doubts_of(fs.read(path, objective="flow-time")) == (DOUBT,)
    path.write_text(json.dumps(document | {"checks": [1]}))
    with pytest.raises(fs.InputError, match="give a list of strings"):
        fs.read_result(path)


@pytest.mark.parametrize(("table", "is_doubted"), [(MISSPELT, True), (PLAIN, False)])
def test_the_commands_repeat_what_the_reader_doubts(tmp_path, table, is_doubted):
    (shop := tmp_path / "shop.csv").write_text(table)
    plan = tmp_path / "plan.csv"
    for arguments in (["solve", shop, "-o", plan], ["check", shop, plan]):
        ran = run(*arguments)
        assert ran.exit_code == 0
        assert ("\nCheck: " in ran.stdout) == is_doubted
        assert ran.stderr in ran.stdout
        assert ("checks" in json.loads(run(*arguments, "--json").stdout)) == is_doubted
    assert ("If the input was read as meant, the plan is feasible" in ran.stdout) == is_doubted


def test_the_account_names_what_a_shop_states():
    ovens = [fs.Machine("old", setups=2), fs.Machine("new")]
    stages = [
        fs.Stage("mix", changeovers=5, buffer=0, setups=0),
        fs.Stage("bake", machines=ovens, pauses=False),
    ]
    terms = {"families": list("aab"), "release": [0, 1, 2], "due": [9, 9, 9], "weights": [1, 2, 1]}
    assert [
        note.text for note in describe(sure().replace(stages=stages, unit="hours", **terms))
    ] == [
        "Read 3 jobs, 2 stages and 3 machines",
        "Stages: 'mix', 'bake' (machines 'old', 'new')",
        "With: release times for 2 jobs, due times, weights, 2 families, times in hours",
        "Changeovers: 5 hours at 'mix'",
        "Setups: 2 hours at 'old'",
        "Buffer: no place after 'mix'",
        "Work may not pause: at 'bake'",
        "Aim: the earliest end of all work (makespan)",
    ]
    assert len(describe(sure().replace(weights=[1, 1, 1]))) == 2
