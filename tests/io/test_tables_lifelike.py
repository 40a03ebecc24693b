"""One made-up week of orders, kept in the many ways that planners keep theirs."""

import csv
import io

import pytest
import xlsxwriter

import flowshop as fs
from tests.support.effort import tries
from tests.support.lifelike_tables import (
    CHINESE,
    DUE,
    GERMAN,
    JOBS,
    QUANTITY,
    SHEETS,
    STAGES,
    SUMS,
    TENS,
    TIMES,
    TITLE,
    TYPES,
    as_file,
    long,
    minutes,
    per_machine,
    plus,
    read,
    text,
    untyped,
    wide,
)
from tests.support.workbooks import ods, xls, xlsx

pytestmark = pytest.mark.filterwarnings("error")


RUSSIAN = ["Лимон", "Сосна", "Роза", "Мята", "Лайм", "Обычный"]
KOREAN = ["레몬", "소나무", "장미", "박하", "라임", "기본"]
JAPANESE = ["レモン", "松", "ローズ", "ミント", "ライム", "無香料"]

WRITERS = {
    "csv": text,
    "semicolons": lambda rows: text(rows, ";", "utf-8-sig"),
    "tabs": lambda rows: text(rows, "\t", "utf-16"),
    "quoted": lambda rows: text(rows, end="\r", quoting=csv.QUOTE_ALL),
    "xlsx": lambda rows: xlsx({"Week 9": rows}),
    "xls": lambda rows: xls({"Week 9": rows}),
    "ods": lambda rows: ods({"Week 9": rows}),
}


def check(shop, jobs=JOBS, scale=1, typed=True):
    assert sorted(shop.jobs) == sorted(jobs)
    order = [shop.jobs.index(job) for job in jobs]
    assert shop.times[order].tolist() == [[time * scale for time in row] for row in TIMES]
    assert list(shop.dedicated) == [2] * typed
    if typed:
        labels = [shop.dedicated[2][job] for job in order]
        assert list(map(labels.index, labels)) == list(map(TYPES.index, TYPES))


@pytest.mark.parametrize("form", SHEETS)
def test_every_form_in_every_format(form):
    rows, *answer = SHEETS[form]
    # An ordinary run takes every third format, and the next form takes another third.
    step = tries(3, 1)
    for write in list(WRITERS.values())[list(SHEETS).index(form) % step :: step]:
        check(read(write(rows)), *answer)


def test_the_package_exposes_only_its_readers():
    assert {name for name in vars(fs.io) if name[0] != "_"} == {"read", "read_all"}


@pytest.mark.parametrize("book", [xlsx, xls, ods])
def test_stored_times_among_other_sheets(book):
    week = [*TITLE, *wide(cell=lambda t: minutes(t * 90)), ["Total", *map(minutes, SUMS)]]
    sheets = {
        "Read me": [["Times come from the line's log."], ["Updated", DUE[0]]],
        "Prices": [["Product", "Price", "Stock"], *zip(JOBS, TENS, QUANTITY, strict=True)],
        "Shifts": [["Shift", "Start", "End"], ["early", minutes(360), minutes(840)]],
        "Week 9": week,
        "Sheet3": [],
    }
    check(read(book(sheets)), scale=90)
    with pytest.raises(fs.InputError, match=r"'Week 9', 'Week 10'.*--sheet"):
        read(book(sheets | {"Week 10": wide()}))


@pytest.mark.parametrize(
    ("encoding", "jobs"),
    [
        ("gbk", CHINESE),
        ("gbk", [*CHINESE[:2], *JOBS[2:]]),
        ("cp949", KOREAN),
        ("cp932", JAPANESE),
        ("big5", ["檸檬", "松木", "玫瑰", "薄荷", "青檸", "原味"]),
        ("cp1251", RUSSIAN),
        ("cp1251", ["Роза", "Мята", "Лайм", *JOBS[3:]]),
        ("koi8_r", RUSSIAN),
        ("koi8_r", ["Роза", "Мята", *JOBS[2:]]),
        ("cp866", RUSSIAN),
        ("cp1253", ["Λεμόνι", "Πεύκο", "Μέντα", "Σαπούνι", *JOBS[4:]]),
        ("cp1256", ["ليمون", "صنوبر", *JOBS[2:]]),
        ("cp874", ["มะนาว", "กุหลาบ", *JOBS[2:]]),
        ("cp1250", ["Mydło", "Płyn", "Żel", *JOBS[3:]]),
        ("cp1254", ["Şampuan", "F\u0131nd\u0131k", "Yağ", *JOBS[3:]]),
        ("cp1252", ["Crème", "Jabón", "Süß", "Rör 90°", *JOBS[4:]]),
        ("cp1252", GERMAN),
        ("utf-16-be", CHINESE),
        ("utf-32", RUSSIAN),
    ],
)
def test_names_in_a_code_page_under_english_titles(encoding, jobs):
    check(read(text(wide(jobs), encoding=encoding)), jobs)


@pytest.mark.parametrize(
    ("encoding", "job"), [("gbk", "洗衣液"), ("gbk", "玫瑰"), ("cp949", "레몬"), ("cp1255", "ורד")]
)
def test_a_weak_guess_of_the_code_page_is_warned_of(encoding, job):
    jobs = [job, *JOBS[1:]]
    content = text(wide(jobs), encoding=encoding)
    with pytest.warns(UserWarning, match="is read as .* but could be .*--encoding"):
        read(content)
    check(read(content, encoding=encoding), jobs)


def retyped(row, column, cell, rows=None):
    rows = rows or wide()
    rows[row][column] = cell
    return rows


REFUSED = {
    "a letter for a digit": (retyped(2, 2, "l8"), r"row 3, column 'Filling'"),
    "a range": (retyped(2, 2, "15-20"), r"row 3, column 'Filling'"),
    "a negative time": (retyped(2, 2, -18), r"row 3, column 'Filling'"),
    "a missing type": (retyped(4, 4, ""), r"row 5, column 'Type'"),
    "a slip in a sparse column": (retyped(1, 4, "x", per_machine("")), r"row 2, column 'Labeller"),
    "a slip in the first row": (retyped(0, 1, "l2", wide(head=None)), r"row 1, column B"),
    "a stage not yet timed": (
        plus(untyped(), 2, "Drying", ["tbd"] * 6),
        r"row 2, column 'Drying'",
    ),
    "subtotals": ([*wide()[:3], ["Subtotal", 16, 25, 38], *wide()[3:]], r"row 4.*totals"),
    "ids in tens": (wide(TENS, None)[:5], r"column A.*--job-column"),
    "ids in hundreds": (wide([117, 104, 131, 109, 152, 120], None), r"column A.*--job-column"),
    "a machine named like a quantity": (
        wide(head=["Job", "Moulding", "Batch mixer", "Labelling", "Type"]),
        r"'Batch mixer'.*--stage-columns",
    ),
    "a figure below the jobs": ([*untyped(), [], ["Shift length", 480]], r"row 9"),
    "shuffled with no order": (
        long("job,stage,time", lambda j, s, t: [JOBS[j], STAGES[s], t], "shuffled"),
        r"different orders.*--stage-columns",
    ),
}


@pytest.mark.parametrize("form", REFUSED)
def test_what_is_mistyped_or_ambiguous_is_refused(form):
    rows, message = REFUSED[form]
    for write in WRITERS.values():
        with pytest.raises(fs.InputError, match=rf"orders\.csv: .*{message}"):
            read(write(rows))


@pytest.mark.parametrize(
    "rows",
    [
        plus(wide(), 4, "Gang", [2, 1, 3, 1, 2, 2]),
        plus(wide(head=["Job", "Blasen", "Füllen", "Kleben", "Typ"]), 5, "Gang", [2, 1, 3] * 2),
    ],
)
def test_a_stage_unlike_its_neighbours_is_warned_of(rows):
    with pytest.warns(UserWarning, match=r"orders\.csv: column 'Gang'.*stage_columns") as caught:
        assert fs.read(as_file(text(rows))).stages[-1] == "Gang"
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="'Gang'") as caught:
        fs.Instance.from_table({title: cells for title, *cells in zip(*rows, strict=True)})
    assert caught[0].filename == __file__
    check(read(text(rows), stage_columns=[2, 3, 4]))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*untyped(), [], ["Disponible", 480, 480, 450]], "row 9 .*stands apart"),
        ([*untyped(), ["Available", 480, 480, 450]], "row 8 .*not like a job's"),
        ([untyped()[0], ["Operators", 2, 1, 1], *untyped()[1:]], "row 2 .*not like a job's"),
    ],
)
def test_figures_about_the_stages_are_no_job_without_a_warning(rows, message):
    with pytest.warns(UserWarning, match=message):
        read(text(rows))


def test_times_per_piece_are_multiplied_by_a_quantity():
    rows = wide(head=["Job", *(f"{stage} (min/pc)" for stage in STAGES), "Type"])
    check(read(text(rows)))
    for write in WRITERS.values():
        check(read(write(plus(rows, 1, "Qty", [40] * 6))), scale=40)


def test_a_type_that_is_nearly_another_is_warned_of():
    with pytest.warns(UserWarning, match="only row 3 has 'exprot'"):
        read(text(retyped(2, 4, "exprot")))


@pytest.mark.parametrize(("column", "meant"), [(0, JOBS[1]), (1, STAGES[1])])
def test_a_slip_in_a_row_per_operation_is_warned_of(column, meant):
    rows = long("job,stage,time", lambda j, s, t: [JOBS[j], STAGES[s], t])
    with pytest.warns(UserWarning, match=f"only row 6 has 'Zzz'; is it '{meant}'"):
        read(text(retyped(5, column, "Zzz", rows)))


def test_a_job_of_one_operation_is_no_slip():
    rows = long("job,stage,time", lambda j, s, t: [JOBS[j], STAGES[s], t])
    del rows[5]
    assert len(read(text([*rows, ["Rework", STAGES[0], 5]])).jobs) == 7


def test_rows_sorted_by_stage_name_are_warned_of():
    head, *rows = long("job,stage,time", lambda j, s, t: [JOBS[j], STAGES[s], t])
    content = text([head, *sorted(rows)])
    with pytest.warns(UserWarning, match="alphabetical"):
        read(content)
    check(read(content, stage_columns=STAGES), typed=False)


def test_shuffled_rows_follow_the_machines_numbers_but_a_job_shop_is_refused():
    head, *rows = long("job,machine,time", lambda j, s, t: [JOBS[j], f"M{s + 1}", t], "shuffled")
    with pytest.warns(UserWarning, match="numbers"):
        check(read(text([head, *rows])), typed=False)
    with pytest.raises(fs.InputError, match="different orders"):
        read(text([head, *sorted(rows, key=lambda row: row[0])]))


def test_a_formula_saved_with_a_stand_in_zero_is_no_skip():
    def book(*formulas):
        out = io.BytesIO()
        with xlsxwriter.Workbook(out) as made:
            sheet = made.add_worksheet()
            for number, row in enumerate([*wide(), ["Total"]]):
                sheet.write_row(number, 0, row)
            for cell, formula, value in formulas:
                sheet.write_formula(cell, formula, None, value)
        return out.getvalue()

    with pytest.raises(fs.InputError, match=r"row 2, column 'Filling'.*no saved value"):
        read(book(("C2", "=3+4", 0)))
    check(read(book(("B8", "=SUM(B2:B7)", 0))))
    assert read(book(("B2", "=3*4", 12), ("C2", "=3-3", 0))).times[0].tolist() == [12, 0, 15]
