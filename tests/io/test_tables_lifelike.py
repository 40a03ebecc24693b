"""One made-up week of orders, kept in the many ways that planners keep theirs."""

import csv
import datetime as dt
import io
import random

import pytest
import xlsxwriter

import flowshop as fs
from tests.io.test_tables_workbooks import ods, xls, xlsx

pytestmark = pytest.mark.filterwarnings("error")

JOBS = ["Lemon 1L", "Pine 5L", "Rose 2L", "Mint 1L", "Lime 5L", "Plain 2L"]
TIMES = [[12, 7, 15], [4, 18, 23], [31, 9, 6], [8, 26, 11], [17, 5, 29], [22, 14, 3]]
TYPES = ["local", "export", "export", "local", "export", "local"]
STAGES = ["Moulding", "Filling", "Labelling"]
SUMS = [94, 79, 87]
NUMBERS = [40517, 40233, 41002, 40518, 39870, 40761]
DUE = [f"{day}.03.2027" for day in (4, 2, 9, 2, 11, 5)]
QUANTITY = [500, 40, 1200, 75, 40, 300]
TITLE = [["Detergent line, week 9"], []]


def wide(jobs=JOBS, head=("Job", *STAGES, "Type"), cell=lambda t: t, types=TYPES):
    rows = [[j, *map(cell, t), k] for j, t, k in zip(jobs, TIMES, types, strict=True)]
    return [list(head), *rows] if head else rows


def untyped(**changes):
    return [row[:4] for row in wide(**changes)]


def per_machine(skip, titles=("Labeller local", "Labeller export"), cell=lambda t: t):
    rows = [
        [job, a, b, *((c, skip) if kind == "local" else (skip, c))]
        for job, a, b, c, kind in wide(head=None, cell=cell)
    ]
    return [["Job", *STAGES[:2], *titles], *rows]


def long(head, row, order=None):
    rows = [row(j, s, TIMES[j][s]) for j in range(6) for s in range(3)]
    if order == "shuffled":
        random.Random(4).shuffle(rows)
    elif order == "by stage":
        rows = rows[::3] + rows[1::3] + rows[2::3]
    return [head.split(","), *rows]


def machine(job, stage):
    return ("Moulder", "Filler", f"Labeller {TYPES[job]}")[stage]


def plus(rows, at, title, values):
    cells = [title, *values][-len(rows) :]
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True)]


def busy(rows):
    rows = plus(plus(rows, 1, "Qty", QUANTITY), 2, "Due date", DUE)
    rows = plus(plus(rows, 9, "Prio", [2, 1, 3, 1, 2, 2]), 9, "Total", map(sum, TIMES))
    return plus(rows, 9, "Notes", ["", "rush, call first", "", "2 pallets", "", ""])


def padded(rows):
    width = max(map(len, rows))
    return [[*row, *[""] * (width - len(row))] for row in rows]


def text(rows, separator=",", encoding="utf-8", end="\r\n", **style):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=end, **style).writerows(padded(rows))
    return out.getvalue().encode(encoding)


def minutes(time):
    return dt.timedelta(minutes=time)


def comma(time):
    return f"{time / 4}".replace(".", ",")


def case(rows, jobs=JOBS, scale=1, typed=True):
    return rows, list(map(str, jobs)), scale, typed


def plain(rows, **answer):
    return case(rows, typed=False, **answer)


RUSSIAN = ["Лимон", "Сосна", "Роза", "Мята", "Лайм", "Обычный"]
CHINESE = ["柠檬", "松木", "玫瑰", "薄荷", "青柠", "原味"]
KOREAN = ["레몬", "소나무", "장미", "박하", "라임", "기본"]
JAPANESE = ["レモン", "松", "ローズ", "ミント", "ライム", "無香料"]
GERMAN = ["Zitrone groß", "Föhre", "Rose", "Minze", "Limette süß", "Natur"]
ZEROED = ["007", "012", "003", "045", "021", "009"]
TENS = [10, 20, 30, 40, 50, 60]
LETTERED = [f"J{k}" for k in range(1, 7)]
FOOT = ["Total", *SUMS]

SHEETS = {
    "clean": case(wide()),
    "upper case": case(wide(head=["JOB", *map(str.upper, STAGES), "TYPE"])),
    "stray spaces": case(wide([f" {j}\xa0" for j in JOBS], cell=lambda t: f" {t} ")),
    "types spelled freely": case(wide(types=["Local", "export ", "EXPORT", *TYPES[3:]])),
    "numbers as types": case(wide(types=[1, 2, 2, 1, 2, 1])),
    "type before the stages": case(plus(untyped(), 1, "Product type", TYPES)),
    "names last": case([[*row[1:], row[0]] for row in wide()]),
    "margins": case([[], [], *(["", "", *row] for row in wide())]),
    "gaps": case([r for row in plus(wide(), 2, "", [""] * 6) for r in (row, [])]),
    "empty corner": case(wide(head=["", *STAGES, "Type"])),
    "title and empty corner": case(TITLE + wide(head=["", *STAGES, "Type"])),
    "letterhead": case([["Plant", "North"], ["Week", 9], ["Date:", DUE[0]], [], *wide()]),
    "wide letterhead": case([["Week", 9, "Line", 2], ["Shift", "early"], [], *wide()]),
    "letterhead in words": plain([["Plant:", "North", "Shift:", "early"], [], *untyped()]),
    "letterhead with an order": plain([["Order", "A-17"], ["Week", 9], [], *untyped()]),
    "banner over the stages": case([["", "Processing time (min)"], *wide()]),
    "row of units": case([wide()[0], ["", "min", "min", "min"], *wide()[1:]]),
    "units in titles": case(wide(head=["Job", *(f"{s}\n[min]" for s in STAGES), "Type"])),
    "times per batch": case(
        wide(head=["Job", "Moulding", "Filling time per batch", "Labelling", "Type"])
    ),
    "extra columns": case(busy(wide())),
    "row numbers": case(plus(wide(), 0, "No.", range(1, 7))),
    "saved frame": case(plus(wide(), 0, "", range(6))),
    "order numbers": case(wide(NUMBERS, ["Order no.", *STAGES, "Type"]), NUMBERS),
    "order and product": case(
        plus(wide(NUMBERS, ["Order", *STAGES, "Type"]), 1, "Product", "AABBCC"), NUMBERS
    ),
    "numbers under an empty corner": case(wide(NUMBERS, ["", *STAGES, "Type"]), NUMBERS),
    "numbered stages": case(wide(head=["Job", 1, 2, 3, "Type"])),
    "totals": case([*wide(), FOOT]),
    "totals with a colon": plain([*untyped(), [], ["TOTAL:", *SUMS]]),
    "totals with no name": plain([*untyped(), ["", *SUMS]]),
    "totals in hours too": plain([*untyped(), FOOT, ["Total (h)", 1.57, 1.32, 1.45]]),
    "totals, then hours": plain([*untyped(), FOOT, ["Hours", 1.57, 1.32, 1.45]]),
    "totals for the week": plain([*untyped(), ["Total week 9", *SUMS]]),
    "totals and extremes": plain([*untyped(), FOOT, ["Max", 31, 26, 29], ["Min", 4, 5, 3]]),
    "extremes": plain([*untyped(), [], ["Min", 4, 5, 3], ["Max", 31, 26, 29]]),
    "a job called Max": plain(untyped(jobs=[*JOBS[:5], "Max"]), jobs=[*JOBS[:5], "Max"]),
    "formulas filled down": case([*wide(), *[["", 0, 0, 0, ""]] * 30, FOOT]),
    "rows numbered in advance": case(plus([*wide(), *[[""]] * 4], 0, "No.", range(1, 11))),
    "dashes under the header": case([wide()[0], ["", "-", "-", "-"], *wide()[1:]]),
    "count below": plain([*untyped(), [], ["Jobs:", 6]]),
    "signature below": case([*wide(), FOOT, [], ["Checked by", "QA"], ["Printed", DUE[0]]]),
    "everything at once": case(
        [*TITLE, *busy(wide(cell=comma)), [], ["Sum", 2155, "", *map(comma, SUMS)]], scale=0.25
    ),
    "thousands with points": case(wide(cell=lambda t: f"{t}.000,0"), scale=1000),
    "thousands with commas": case(wide(cell=lambda t: f"{t},000.00"), scale=1000),
    "thousands with spaces": case(wide(cell=lambda t: f"{t}\u202f000"), scale=1000),
    "typed durations": case(wide(cell=lambda t: f"{t * 90 // 60}:{t * 90 % 60:02}"), scale=90),
    "typed units": case(wide(cell=lambda t: f"{t} min")),
    "hours and minutes": case(wide(cell=lambda t: f"{t}h {t}min"), scale=61),
    "no header": case(wide(head=None)),
    "no header, a title and totals": case([*TITLE, *wide(head=None), FOOT]),
    "no header, counted": case(wide(range(1, 7), None), range(1, 7)),
    "no header, counted, totals": case([*wide(range(1, 7), None), FOOT], range(1, 7)),
    "no header, order numbers": case(wide(NUMBERS, None), NUMBERS),
    "no header, leading zeros": case(wide(ZEROED, None), ZEROED),
    "no header, no names": plain(TIMES, jobs=LETTERED),
    "no names": case([row[1:] for row in wide()], LETTERED),
    "machines with blanks": case(per_machine("")),
    "machines with dashes": case(per_machine("\u2013")),
    "machines with zeros": case(per_machine(0)),
    "machines with zero times": case(per_machine("0:00", cell=lambda t: f"0:{t:02}")),
    "machines, commas, totals": case(
        [*TITLE, *per_machine("0,0", cell=comma), ["Total", *map(comma, (94, 79, 29, 58))]],
        scale=0.25,
    ),
    "machines numbered": case(per_machine(0, ("Labeller 1", "Labeller 2"))),
    "machines and a type": case(plus(per_machine(""), 9, "Type", TYPES)),
    "machines under one title": case(
        [["Job", *STAGES, ""], ["", "", "", "local", "export"], *per_machine("")[1:]]
    ),
    "long": plain(long("Job,Stage,Time", lambda j, s, t: [JOBS[j], STAGES[s], t])),
    "long by stage": case(
        long("Order,Machine,Minutes", lambda j, s, t: [JOBS[j], machine(j, s), t], "by stage")
    ),
    "long with types": case(
        long("job,stage,duration,type", lambda j, s, t: [JOBS[j], STAGES[s], t, TYPES[j]])
    ),
    "long, shuffled, numbered": plain(
        long("job,stage,time", lambda j, s, t: [NUMBERS[j], s + 1, t], "shuffled"), jobs=NUMBERS
    ),
    "long, shuffled, routed": case(
        long(
            "Order,Op,Work center,Qty,Run time",
            lambda j, s, t: [JOBS[j], TENS[s], machine(j, s), QUANTITY[j], t],
            "shuffled",
        )
    ),
    "long, shuffled, steps named": case(
        long(
            "Job,Seq,Operation,Machine,Time (min)",
            lambda j, s, t: [JOBS[j], s + 1, STAGES[s], machine(j, s), t],
            "shuffled",
        )
    ),
    "long, title, commas, totals": plain(
        [
            *TITLE,
            *long("Auftrag,Arbeitsgang,Dauer", lambda j, s, t: [JOBS[j], STAGES[s], comma(t)]),
            ["Summe", "", "65,0"],
        ],
        scale=0.25,
    ),
    "long, formulas filled down": plain(
        [*long("Job,Stage,Time", lambda j, s, t: [JOBS[j], STAGES[s], t]), *[["", "", 0]] * 3]
    ),
    "long with no header": plain(long("", lambda j, s, t: [JOBS[j], STAGES[s], t])[1:]),
    "long with no header, numbered": plain(
        long("", lambda j, s, t: [j + 1, s + 1, t])[1:], jobs=range(1, 7)
    ),
    "long under other titles": plain(
        long("Batch,Department,Hours,Qty", lambda j, s, t: [JOBS[j], STAGES[s], t, QUANTITY[j]])
    ),
    "German": case(
        wide(GERMAN, ["Auftrag", "Blasen", "Füllen", "Etikettieren", "Typ"], comma), GERMAN, 0.25
    ),
    "Chinese": case(wide(CHINESE, ["订单", "吹瓶", "灌装", "贴标", "类型"]), CHINESE),
}
WRITERS = {
    "csv": text,
    "semicolons": lambda rows: text(rows, ";", "utf-8-sig"),
    "tabs": lambda rows: text(rows, "\t", "utf-16"),
    "quoted": lambda rows: text(rows, end="\r", quoting=csv.QUOTE_ALL),
    "xlsx": lambda rows: xlsx({"Week 9": rows}),
    "xls": lambda rows: xls({"Week 9": rows}),
    "ods": lambda rows: ods({"Week 9": rows}),
}


def read(content, **options):
    file = io.BytesIO(content)
    file.name = "orders.csv"
    return fs.read(file, **options)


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
    for write in WRITERS.values():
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
        assert read(text(rows)).stages[-1] == "Gang"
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


def test_times_per_piece_beside_a_quantity_are_warned_of():
    rows = wide(head=["Job", *(f"{stage} (min/pc)" for stage in STAGES), "Type"])
    check(read(text(rows)))
    with pytest.warns(UserWarning, match="per piece"):
        check(read(text(plus(rows, 1, "Qty", QUANTITY))))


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
