"""Reading a plant's Orders, Routings, Stages, Machines and Settings."""

from datetime import datetime

import pytest
from click.testing import CliRunner

import flowshop as fs
from flowshop.cli import main
from flowshop.io._read import read_described
from tests.support.plant_tables import (
    PLANT,
    as_columns,
    as_folder,
    as_workbook,
    changed,
    expected_plant,
)

WIDE = {
    "Jobs": "job,cut (min),sew (min),due\nA,3,4,10\nB,5,,20",
    "Stages": "stage,machines,buffer\nsew,2,1\ncut,,",
}


def mistakes(path, **options):
    with pytest.raises(fs.InputError) as caught:
        fs.read(path, **options)
    return str(caught.value).split("\n  ")


def doubts(path):
    return [note.text for note in read_described(path)[1] if note.is_doubt]


@pytest.mark.parametrize("save", [as_workbook, as_folder])
def test_the_tables_are_joined_and_multiplied_out(save, tmp_path):
    assert fs.read(save(PLANT, tmp_path)) == expected_plant()


@pytest.mark.parametrize("library", ["pandas", "polars", None])
def test_a_dict_of_frames_is_a_plant(library):
    make = pytest.importorskip(library).DataFrame if library else dict
    frames = {name: make(columns) for name, columns in as_columns(PLANT).items()}
    assert fs.Instance.from_table(frames) == fs.read(frames) == expected_plant(None)


def test_midnights_in_a_frame_are_days_and_settings_may_be_a_dict():
    pd = pytest.importorskip("pandas")
    orders = pd.DataFrame({"order": ["A"], "cut": [3], "due": pd.to_datetime(["2027-03-01"])})
    shop = fs.read({"Orders": orders, "Settings": {"start": datetime(2027, 3, 1, 6)}})
    assert shop.due == (18 * 60,)


@pytest.mark.parametrize("separator", [";", "\t", "|"])
def test_synonyms_case_titles_and_empty_rows(separator, tmp_path):
    tables = changed(
        PLANT,
        ("Orders", "order,product,quantity,due", "Week 9\n\nOrder No.,SKU,Qty,Due Date"),
        ("Orders", "A2,bleach,50,2027-03-02", "\nA2,BLEACH,50,02/03/2027"),
        ("Orders", "2027-03-01 14:00", "1 Mar 2027 2 pm"),
        ("Orders", "A3,lemon,30,,", "A3,Lemon,30,,\nTotal,,180,,"),
        ("Routings", "product,stage,machine,time,", "Item,Operation,Work Center,Duration,"),
        ("Routings", "lemon,filling,new,2,", "LEMON,Filling,New,2~0,"),
        ("Machines", "bleach", "Bleach"),
        ("Settings", "unit,minutes", "Time unit,min\nprinted,13/02/2027"),
    )
    names = {"Orders": "JOBS", "Routings": "routes", "Machines": "Resources"}
    path = as_folder({names.get(n, n): text for n, text in tables.items()}, tmp_path, separator)
    with pytest.warns(UserWarning, match="'printed' in row 4 is left out"):
        assert fs.read(path) == expected_plant()


def test_all_mistakes_come_in_one_run_with_their_cells(tmp_path):
    tables = changed(
        PLANT,
        ("Orders", "A2,bleach,50,2027-03-02", "A2,blech,50,03/04/2027"),
        ("Orders", "A3,lemon,30", "A1,lemon,many"),
        ("Routings", "lemon,mixing,,20", "lemon,mixng,,20"),
        ("Routings", "bleach,filling,old", "bleach,filling,olde"),
        ("Routings", "pine,mixing,,10", "pine,mixing,,"),
        ("Stages", "2,1:30", "1.5,soon"),
        ("Settings", "tardiness", "tardyness"),
    )
    first, *found = mistakes(as_workbook(tables, tmp_path))
    assert first.endswith("has 10 mistakes:")
    for place, words in {
        "'Orders', cell B3": "Routings has no product 'blech'; did you mean 'bleach'?",
        "'Orders', cell D3": "could be 3 April or 4 March",
        "'Orders', cell A4": "'A1' is also in row 2",
        "'Orders', cell C4": "'many' is no number",
        "'Routings', cell B2": "did you mean 'mixing'?",
        "'Routings', cell C6": "did you mean 'old'?",
        "'Routings', cell D7": "the row has no time",
        "'Stages', cell B2": "no whole number",
        "'Stages', cell C2": "'soon' is no time",
        "'Settings', cell B4": "did you mean 'tardiness'?",
    }.items():
        assert any(place in line and words in line for line in found), (place, found)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("Orders", "A3,lemon,30", "A3,lemon,"), "cell C4 ('quantity'): is blank"),
        (("Orders", "A3,lemon", "A3,"), "cell B4 ('product'): is blank"),
        (("Orders", "quantity", "xyz"), "has no column 'quantity'"),
        (("Orders", "weight", "Due"), "say the same"),
        (("Routings", "stage", "stge"), "no column 'stage' in row 1; add it, or rename 'stge'"),
        (("Routings", "pine,mixing", "lemon,mixing"), "'lemon' at 'mixing' is also in row 2"),
        (("Routings", "pine,mixing,", "pine,mixing,old"), "Machines has 'old' at 'filling'"),
        (("Routings", ",200,", ",0,"), "cell F3 ('rate (pcs/h)'): at a rate of 0"),
        (("Routings", ",20,", ",#REF!,"), "cell D2 ('time'): #REF! is an error value"),
        (("Stages", "filling,", "filling,3"), "is 3, but the other tables name 2"),
        (("Machines", "new,filling", "new,filing"), "did you mean 'filling'?"),
        (("Settings", "2027-03-01 06:00", "soon"), "cell B2 ('value'): 'soon' is no date"),
        (("Settings", "2027-03-01 06:00", ""), "needs a start to count from"),
        (("Settings", "unit,minutes", "format version,3"), "upgrade flowshop"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_one_slip_is_one_mistake(edit, words, tmp_path):
    (found,) = mistakes(as_workbook(changed(PLANT, edit), tmp_path))
    assert words in found


def test_what_is_left_out_is_said(tmp_path):
    tables = changed(
        PLANT,
        ("Orders", "weight", "weight (kg)"),
        ("Stages", "max wait", "max wiat"),
        ("Routings", "bleach,mixing", "blaech,mixing"),
    )
    path = as_workbook(tables | {"Shfts": "days\nMon", "Notes": "hello"}, tmp_path)
    shop, notes = read_described(path)
    assert shop.weights is None
    said = "\n".join(map(str, notes))
    assert "Left out: sheets 'Shfts', 'Notes'" in said
    assert "Left out: column 'weight (kg)', in sheet 'Orders'" in said
    meant = [doubt.split("did you mean ")[-1] for doubt in doubts(path)]
    assert sorted(meant) == ["'Shifts'?", "'bleach'?", "'max wait'?"]


def test_lists_rows_for_all_and_an_orders_own_rows(tmp_path):
    tables = {
        "Orders": "order,product,quantity\nA,p,1\nB,q,1\nC,q,1",
        "Routings": """product,order,stage,machine,time (h),rate
            q,,pack,,1,
            p,,cut,a~ b,2,
            p,,cut,c,30 min,
            p,,pack,,,3
            q,,dye,,0,
            ,C,cut,,4,
            ,C,cut,b,-,""",
    }
    shop = fs.read(as_workbook(tables, tmp_path))
    assert (shop.unit, shop.stages[0]) == ("hours", "cut")
    assert shop.times[:, shop.stages.index("pack")].tolist() == [0.33334, 1, 1]
    times = {machine.name: machine.times for machine in shop.line[0].machines}
    assert times == {"a": (2, None, 4), "b": (2, None, None), "c": (0.5, None, 4)}


def test_routes_in_two_orders_need_the_stages(tmp_path):
    routings = "order,stage,time\nA,cut,1\nA,sew,2\nB,sew,3\nB,cut,4"
    tables = {"Orders": "order\nA\nB", "Routings": routings}
    assert "add a table Stages" in mistakes(as_folder(tables, tmp_path))[0]
    shop = fs.read(as_folder(tables | {"Stages": "stage\nsew\ncut"}, tmp_path))
    assert (shop.times.tolist(), shop.families) == ([[2, 1], [3, 4]], None)


def test_machines_may_give_the_stages_of_routings(tmp_path):
    tables = {
        "Orders": "order,due\nh1,90\nh2,60",
        "Routings": "order,mc_id,pt\nh1,F1,50\nh1,F2,53\nh1,C1,35\nh2,F2,48\nh2,C1,39",
        "Machines": "machine,stage\nC1,caster\nF1,furnace\nF2,furnace",
    }
    shop = fs.read(as_folder(tables, tmp_path))
    assert (shop.stages, shop.times.tolist()) == (("furnace", "caster"), [[50, 35], [48, 39]])
    (found,) = mistakes(as_folder(changed(tables, ("Routings", "h2,C1", "h2,C11")), tmp_path))
    assert "cell B6 ('mc_id'): Machines has no machine 'C11'; did you mean 'C1'?" in found


def test_stages_in_alphabetical_order_are_doubted(tmp_path):
    routings = "order,stage,time\nA,bake,1\nA,mix,2\nA,pack,3"
    (doubt,) = doubts(as_folder({"Orders": "order\nA", "Routings": routings}, tmp_path))
    assert "alphabetical" in doubt


def test_orders_with_a_column_per_stage_beside_other_sheets(tmp_path):
    stages = [fs.Stage("sew", machines=2, buffer=1), "cut"]
    assert fs.read(as_workbook(WIDE, tmp_path)) == fs.Instance(
        [[4, 3], [None, 5]],
        jobs=["A", "B"],
        stages=stages,
        due=[10, 20],
        unit="minutes",
        name="plant",
    )
    tables = changed(WIDE, ("Jobs", "A,3,4,10\nB,5,,20", "A,3,4,x\nB,5,4,20\nC,?,-4,1\nD,1,1,1"))
    found = mistakes(as_workbook(tables, tmp_path))[1:]
    assert sorted(line.split("cell ")[1][:2] for line in found) == ["B4", "C4", "D2"]


def test_sheets_that_only_share_a_name_leave_a_single_table_as_it_is(tmp_path):
    path = as_workbook({"Jobs": WIDE["Jobs"], "Machines": "make,bought\nAcme,old"}, tmp_path)
    assert "ignores 'Machines'" in doubts(path)[0]
    assert fs.read(as_workbook(WIDE, tmp_path), sheet="Jobs").machines == (1, 1)


def test_dates_without_a_start_are_left_out(tmp_path):
    path = as_workbook({name: PLANT[name] for name in ("Orders", "Routings")}, tmp_path)
    with pytest.warns(UserWarning, match="--start"):
        assert fs.read(path).due is None


def test_options_take_the_place_of_settings(tmp_path):
    edit = ("Settings", "unit,minutes", "unit,minutes\novertaking,yes\ntime zone,Asia/Tokyo")
    path = as_workbook(changed(PLANT, edit), tmp_path)
    options = {"start": "2027-03-01 12:00", "objective": "makespan", "overtaking": False}
    shop = fs.read(path, unit="hours", machines={"mixing": 3}, **options)
    assert (shop.due[0], shop.objective, shop.overtaking) == (2, ("makespan",), False)
    assert (shop.start.isoformat(), shop.machines) == ("2027-03-01T12:00:00+09:00", (3, 2))
    plan = tmp_path / "plan.json"
    arguments = [
        "solve",
        str(path),
        "--time-zone",
        "Europe/Rome",
        "--method",
        "neh",
        "-o",
        str(plan),
    ]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    assert "2027-03-01T06:00:00+01:00" in plan.read_text()


def test_the_command_reads_a_folder_and_gives_each_mistake_a_line(tmp_path):
    arguments = ["solve", str(as_folder(PLANT, tmp_path)), "--method", "neh"]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    as_folder(changed(PLANT, ("Stages", "2,1:30", "x,y")), tmp_path)
    run = CliRunner().invoke(main, arguments)
    assert run.exit_code == 2
    assert "\n  file 'Stages.csv', cell C2" in run.output


ROUTES = {
    "Orders": "order,product\nA,Lemon 1L\nB,Pine 1L",
    "Routings": """product,stage,time
        Lemon 1L,mixing,5
        Lemon 1L,filling,6
        Pine 1L,mixing,7
        Pine 1L,filling,8
        Label roll,printing,2""",
    "Stages": "stage\nprinting\nmixing\nfilling",
}


@pytest.mark.parametrize("name", ["LEMON  1l", "Le\xadmon 1L\u200b", "\u202a\uff2cemon\xa01L"])
def test_case_spaces_and_unseen_marks_make_no_other_product(name, tmp_path):
    path = as_folder(changed(ROUTES, ("Routings", "Lemon 1L,mix", f"{name},mix")), tmp_path)
    assert fs.read(path).times.tolist() == [[0, 5, 6], [0, 7, 8]]
    assert doubts(path) == []


@pytest.mark.parametrize("name", ["Lemn 1L", "L.e.m.o.n-1-L", "<b>Lemon 1L</b>", "Zitrone 2"])
def test_a_row_that_an_ordered_product_seems_to_lack_is_doubted(name, tmp_path):
    path = as_folder(changed(ROUTES, ("Routings", "Lemon 1L,mix", f"{name},mix")), tmp_path)
    assert doubts(path) == [
        f"file 'Routings.csv': nobody ordered {name!r}; did you mean 'Lemon 1L'?"
    ]


def test_a_stage_that_no_row_names_and_an_empty_file_are_doubted(tmp_path):
    path = as_folder(changed(ROUTES, ("Stages", "filling", "filling\nas of March")), tmp_path)
    (path / "Downtime.csv").touch()
    empty, idle = doubts(path)
    assert "file 'Downtime.csv' is empty" in empty
    assert "no row has 'as of March', which Stages lists" in idle
