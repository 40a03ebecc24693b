"""A small made-up plant as text tables, and ways to save such tables."""

import xlsxwriter

import flowshop as fs

PLANT = {
    "Orders": """order,product,quantity,due,weight
        A1,lemon,100,2027-03-01 14:00,
        A2,bleach,50,2027-03-02,3
        A3,lemon,30,,""",
    "Routings": """product,stage,machine,time,time per piece (s),rate (pcs/h),setup
        lemon,mixing,,20,,,5
        lemon,filling,old,,,200,
        lemon,filling,new,2,,600,
        bleach,mixing,,30,6,,
        bleach,filling,old,,,100,
        pine,mixing,,10,,,""",
    "Stages": """stage,machines,max wait,buffer
        mixing,2,1:30,
        filling,,,""",
    "Machines": """machine,stage,set up for
        old,filling,bleach
        new,filling,""",
    "Settings": """setting,value
        start,2027-03-01 06:00
        unit,minutes
        objective,tardiness""",
}


def expected_plant(name="plant"):
    """`PLANT`, worked out by hand."""
    fillers = [
        fs.Machine("old", times=[30, 30, 9], set_up_for="bleach"),
        fs.Machine("new", times=[12, None, 5]),
    ]
    return fs.Instance(
        [[20, 12], [35, 30], [20, 5]],
        jobs=["A1", "A2", "A3"],
        stages=[
            fs.Stage("mixing", machines=2, max_wait=90, setups=[5, 0, 5]),
            fs.Stage("filling", machines=fillers),
        ],
        families=["lemon", "bleach", "lemon"],
        due=[480, 2520, None],
        weights=[1, 3, 1],
        objective="tardiness",
        unit="minutes",
        start="2027-03-01 06:00",
        name=name,
    )


def rows_of(text):
    """Split at commas. A cell spells a comma of its own as ~."""
    lines = (line.strip().split(",") for line in text.splitlines())
    return [[cell.replace("~", ",") for cell in line] for line in lines]


def changed(tables, *edits):
    """Each edit is a table's name, some of its text, and what to put there."""
    tables = dict(tables)
    for name, old, new in edits:
        assert old in tables[name]
        tables[name] = tables[name].replace(old, new, 1)
    return tables


def as_workbook(tables, folder):
    path = folder / "plant.xlsx"
    with xlsxwriter.Workbook(path, {"strings_to_numbers": True, "in_memory": True}) as book:
        for name, text in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows_of(text)):
                sheet.write_row(number, 0, row)
    return path


def as_folder(tables, folder, separator=";"):
    (path := folder / "plant").mkdir(exist_ok=True)
    for name, text in tables.items():
        lines = (separator.join(row) + "\n" for row in rows_of(text))
        (path / f"{name}.csv").write_text("".join(lines), "utf-8")
    return path


def as_columns(tables):
    return {
        name: {title: cells for title, *cells in zip(*rows_of(text), strict=True)}
        for name, text in tables.items()
    }
