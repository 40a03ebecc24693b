"""One made-up week of orders, laid out in the many ways that planners keep theirs."""

import csv
import datetime as dt
import io
import random

import flowshop as fs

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


CHINESE = ["柠檬", "松木", "玫瑰", "薄荷", "青柠", "原味"]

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


def as_file(content):
    file = io.BytesIO(content)
    file.name = "orders.csv"
    return file


def read(content, **options):
    return fs.read(as_file(content), **options)
