"""Refusals and notes that keep an odd table from being misread. The data is made up."""

import pytest

import flowshop as fs
from tests.support.small_table import PLAIN, described, read

LONG = "job,stage,machine,time\nA,cut,saw,1\nA,sew,left,2\nB,cut,saw,3\nB,sew,right,4\n"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("job,cut (s),sew (s)\nA,1:30,2\n", {}, "row 2.*could be hours or minutes"),
        ("job;cut;sew\nA;1,234 min;2 min\n", {}, "row 2.*could be 1.234 or 1234"),
        ("job;cut;sew\nA;1.5;2\n", {"decimal": ","}, "row 2.*not a time"),
        ("job,cut,time\nA,1,2\nB,3,5\n", {}, "its title names no stage"),
        ("job,stage,time,duration\nA,cut,1,2\nA,sew,3,4\n", {}, "could each hold the times"),
        (LONG.replace("B,cut", "B,"), {}, "row 4.*the stage is missing"),
        (LONG.replace("B,cut", "B,#REF!"), {}, "row 4.*error value"),
        (LONG + "C,cut,saw,5\nC,sew,?,6\n", {}, "row 7.*machine is missing"),
        (LONG, {"stage_columns": ["cut"]}, "name each of 'cut', 'sew' once"),
        (PLAIN.replace("\nB,", "\nB,1,1,1,local\nB,"), {}, "rows 3 and 4.*both 'B'"),
        (PLAIN, {"job_column": "job", "type_column": "job"}, "one column twice"),
        ("job,cut,sew\nA,1,2\nB,3,5\n", {"dedicated_stage": "cut"}, "no column of types"),
        ("0,1,2\n5,6,8\n", {"decimal": "."}, "could be a header or a job"),
        ("<html><table>", {"decimal": "."}, "is a web page"),
    ],
)
def test_what_could_be_misread_is_refused(text, options, message):
    with pytest.raises(fs.InputError, match=message):
        read(text, **options)


def test_a_stored_number_below_zero_is_no_time():
    with pytest.raises(fs.InputError, match=r"row 2.*not a time"):
        fs.Instance.from_table({"job": ["A", "B"], "cut": [1.5, -0.5], "sew": [2, 4]})


def test_types_that_pick_nothing_are_reported_as_left_out():
    header, *rows = LONG.splitlines()
    shop, notes = described("\n".join([f"{header},type", *(f"{row},x" for row in rows)]))
    assert shop == read(LONG)
    assert "Left out: column 'type'" in notes
