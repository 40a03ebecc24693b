"""Tables whose layout shows in their structure, not their titles. All the data is made up."""

import random
from itertools import product

import pytest

import flowshop as fs
from tests.support.small_table import described, read
from tests.support.workbooks import xlsx


def table(*rows):
    """Rows are separated by spaces, and "~" stands for a space."""
    return "\n".join(" ".join(rows).split()).replace("~", " ") + "\n"


def doubts(text, **options):
    return [line for line in described(text, **options)[1].splitlines() if line.startswith("Check")]


def makespan(text, **options):
    return fs.solve(read(text, **options), time_limit=0.1).makespan


SHORT = "A,saw,3 A,drill,2 B,saw,1 B,drill,4 C,saw,2 C,drill,2"
LONGER = "A,saw,3 A,drill,6 B,saw,1 B,drill,7 C,saw,2 C,drill,5"
OVENS = [("A", 30, 34, 5), ("B", 20, 23, 8), ("C", 25, 27, 6)]
STEPS = "A,2,saw,2 A,1,turn,8 A,3,grind,9 B,2,saw,7 B,1,turn,1 B,3,grind,3 C,2,saw,9 C,1,turn,6"
STEPS += " C,3,grind,1"


def ovens(head, bake="", pack=""):
    rows = (f"{j},{bake}Oven-1,{a} {j},{bake}Oven-2,{b} {j},{pack}Pack,{c}" for j, a, b, c in OVENS)
    return table(head, *rows)


def oven_columns(head):
    return table(head, *(",".join(map(str, row)) for row in OVENS))


@pytest.mark.parametrize(
    ("text", "best"),
    [
        (table("Product~type,saw,drill Shelf,3,6 Door,1,7 Lid,2,5"), 19),
        (table("saw,drill,Tipo~de~producto 3,6,Shelf 1,7,Door 2,5,Lid"), 19),
        (table("Typ,saw,drill 101,3,6 205,1,7 310,2,5"), 19),
        (table("Job_Type,Machine,Time", LONGER), 19),
        (table("Type,Machine,Time", LONGER), 19),
        (table("ord_id,wc_id,pt", SHORT), 9),
        (table("工单号,设备号,耗时", SHORT), 9),
        (table("Auftragsnr,Maschinennummer,Dauer", SHORT), 9),
        (table("job,task,time", SHORT), 9),
        (table("job,op,machine,time A,2,drill,9 A,1,saw,1 B,4,drill,1 B,3,saw,9"), 11),
        (table("job,pos,machine,time A,20,drill,9 A,5,saw,1 B,20,drill,1 B,5,saw,9"), 11),
        (
            table(
                "product,order,stage,machine,time P,A,cut,saw,1 P,A,bake,O1,10 P,B,cut,saw,1",
                "P,B,bake,O2,10",
            ),
            12,
        ),
        (table("lot_id,eqp_id,duration", SHORT), 9),
        (
            table(
                "job_id,op_id,op_seq,op_group,time A,A_O1,1,saw,3 A,A_O2,2,drill,6 B,B_O1,1,saw,1",
                "B,B_O2,2,drill,7 C,C_O1,1,saw,2 C,C_O2,2,drill,5",
            ),
            19,
        ),
        *(
            (table(f"job,{title},machine,time", STEPS), 25)
            for title in ("Sequence_Order", "Pos", "op_no", "Reihenfolge", "order")
        ),
        (ovens("job,stage,machine,time", "bake,", "pack,"), 51),
        (ovens("job,op,machine,time", "1,", "2,"), 51),
        (ovens("ch_id,stage_id,mc_id,pt", "bake,", "pack,"), 51),
        (ovens("job,work~center,machine,time", "bake,", "pack,"), 51),
        (oven_columns("job,Oven-1,or~Oven-2,Pack"), 51),
        *(
            (table("job,saw,oven,type", f'A,1,10,"O1{mark}O2" B,1,10,O1 C,1,10,O2'), 21)
            for mark in (*",;/|~", ",~", "~or~")
        ),
        (table("job,saw,oven,machines A,1,10,1/2 B,1,10,1 C,1,10,2"), 21),
        (table("job,machine,time A,saw,1 A,O1|O2,10 B,saw,1 B,O1,10 C,saw,1 C,O2,10"), 21),
        (
            table(
                "job,stage,machine,time A,cut,1,1 A,bake,1|2,10 B,cut,1,1 B,bake,1|2,10 C,cut,1,1",
                "C,bake,1|2,10",
            ),
            21,
        ),
        (table("job,mix,pack~A,pack~B A,3,12,- B,4,-,14 C,2,9,- D,5,-,11"), 29),
    ],
)
def test_the_right_shop_without_a_doubt(text, best):
    assert (makespan(text), doubts(text)) == (best, [])


TITLES = [
    ("ord_id", "wc_id", "op_seq", "pt"),
    ("Job_Type", "Machine", "Step", "Time"),
    ("lot_no", "eqp", "Sequence_Order", "proc_time"),
    ("Auftrag", "Kone", "Pos", "Dauer"),
    ("OrderID", "ResourceID", "OpNo", "Duration"),
    ("Tilaus", "Resurssi", "Vaihe", "Kesto"),
]


@pytest.mark.parametrize("titles", TITLES)
def test_a_row_per_operation_in_any_arrangement(titles):
    rng = random.Random(titles[0])
    for numeric, stepped, with_ids, _ in product([0, 1], [0, 1], [0, 1], range(2)):
        jobs = [str(n) if numeric else f"K{n}x" for n in rng.sample(range(100, 999), 7)]
        stages = ["40", "17", "23"] if numeric else ["turn", "saw", "weld"]
        times = [[rng.randint(1, 99) for _ in stages] for _ in jobs]
        rows = [
            [job, stage, s + 1, times[j][s], f"{job}_{s}", f"C{j % 2}"]
            for (j, job), (s, stage) in product(enumerate(jobs), enumerate(stages))
        ]
        columns = [0, 1, *[2] * stepped, 3, *[4] * with_ids, 5]
        if stepped:
            rng.shuffle(rows)
        if titles[0] != "Tilaus":  # With no hint at all, the jobs come first and the times last.
            rng.shuffle(columns)
        rows.insert(0, [*titles, "op_id", "customer"])
        text = "".join(",".join(str(row[c]) for c in columns) + "\n" for row in rows)
        shop = read(text)
        assert list(shop.stages) == stages, text
        assert [shop.times[shop.jobs.index(job)].tolist() for job in jobs] == times, text
        assert titles[0] == "Tilaus" or not doubts(text), text


@pytest.mark.parametrize("by_stage", [False, True])
def test_a_long_table_is_judged_by_a_sample(by_stage):
    rows = sorted(product(range(2100), range(2)), key=lambda row: row[by_stage])
    lines = (f"N{j},{('saw', 'drill')[s]},{1 + (7 * j + s) % 23}" for j, s in rows)
    assert read(table("xx_id,yy_id,zz", *lines)).times.shape == (2100, 2)


ROUTED = "J1,{0},5,{1},6,{2},7 J2,{2},4,{0},8,{1},9 J3,{1},6,{2},5,{0},8"


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (ovens("job,machine,time"), "'Oven-1', 'Oven-2' are read as stages in series"),
        (ovens("ch_id,mc_id,pt"), "add a column 'stage'"),
        (ovens("job,xyz,machine,time", "bake,", "pack,"), "title it 'stage'"),
        (oven_columns("job,Ofen~A,Ofen~B,Packen"), "'or Ofen B'"),
        (oven_columns("job,old~oven,new~oven,pack"), "could be alternatives"),
        *(
            (
                table(f"job,mix,pack~A,pack~B A,3,12,{n} B,4,{n},14 C,2,9,{n} D,5,{n},11"),
                f"{n} (row 2)",
            )
            for n in (99, 999, 1000, 5000, 9999, 1000000)
        ),
        (table("job,machine,time", SHORT.replace("4", "1e6")), "1000000 (row 5)"),
        (table("job,blow,fill,cap A,2,9,4 B,3,4,7 C,4,6,3 D,5,2,8 E,6,7,5 F,7,3,2"), "counts"),
        (table("job,saw,drill,type A,3,6,x B,1,7,y C,2,5,z"), "a machine of its own"),
        (table("id,saw,drill,product~type A,3,6,x B,1,7,y C,2,5,z"), "no two jobs share a type"),
        (table("job,op,time A,A_1,3 A,A_2,6 B,B_1,1 B,B_2,7"), "operations' ids"),
        (table("job,saw,oven,eligible A,1,10,O1|O2 B,1,10,O1 C,1,10,O2"), "could list"),
        (table("job,saw,oven,type A,1,10,gas/coal B,1,10,wood C,1,10,wood"), "as one machine"),
        (table("Ticket,1,2,3 A,5,9,4 B,8,3,7"), "as a header might"),
        (table("job,xyz,machine,time", STEPS), "order of each job's steps"),
        (table("aa,bb,cc saw,A,3 saw,B,1 saw,C,2 cut,A,2 cut,B,4 cut,C,2"), "other way round"),
        (table("job,xyz,time A,saw,3 B,saw,4 C,drill,5"), "one stage"),
        (table("job,O1,O2,O3 J1,1,2,3 J2,3,1,2 J3,2,3,1"), "routes of a job shop"),
        (table("job,saw,drill,route A,3,6,saw>drill B,1,7,drill>saw"), "column 'route'"),
        (table("job,M1,M2,M3,xyz A,3,6,4,a-b-c B,1,7,5,c-a-b"), "column 'xyz'"),
        (
            table(
                "job,op1~machine,op1~time,op2~machine,op2~time,op3~machine,op3~time",
                ROUTED.format("saw", "mill", "drill"),
            ),
            "job shop",
        ),
        (
            table("job,op,machine,time A,O1,1,3 A,O2,2,6 B,O1,2,1 B,O2,1,7 C,O1,1,2 C,O2,2,5"),
            "job shop",
        ),
        (table("job,M1,M2,M3 A,0,10,15 B,30,0,10 C,45,35,0"), "as changeovers do"),
    ],
)
def test_a_rival_reading_is_named(text, doubt):
    assert doubt in "\n".join(doubts(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("from/to,white,red,black white,0,10,15 red,30,0,10 black,45,35,0"), "changeovers"),
        (table(",weiß,rot,blau rot,5,2,10 weiß,2,10,15 blau,45,35,2"), "changeovers"),
        (table("job,1,2,3 1,-,10,15 2,30,-,10 3,45,35,-"), "changeovers"),
        (table(",J1,J2,J3 J1,0,10,15 J2,30,0,10 J3,45,35,0"), "changeovers"),
        (table("from,to,time A,B,5 A,C,6 B,A,7 B,C,8 C,A,9 C,B,4"), "changeovers"),
        (table("job,m1,t1,m2,t2,m3,t3", ROUTED.format(0, 1, 2)), "job shop"),
        (table("xx_id,seq,yy,pt A,1,saw,3 A,2,cut,6 B,1,cut,1 B,2,saw,7"), "different orders"),
        (table("job,op,machine,time A,1,M1|M2,3 A,2,M2|M3,6 B,1,M1,1 B,2,M3,7"), "row 3"),
        (table("job,stage,machine,time A,x,M1|M2,3 A,y,M2|M3,6 B,x,M1,1 B,y,M3,7"), "one stage"),
    ],
)
def test_what_is_no_flow_shop_is_refused(text, message):
    with pytest.raises(fs.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        table("job,1,2,3 1,4,10,15 2,30,6,10 3,45,35,7"),
        table("job,A,B,C A,4,10,15 B,30,6,10 C,45,35,7"),
        table("job,mixing,curing,packing A,3,1440,5 B,4,1440,7 C,2,1440,6"),
        oven_columns("job,Op~1,Op~2,Op~3"),
        oven_columns("job,M1,M2,Packing"),
        oven_columns("job,Kone~1,Kone~2,Kone~3"),
        ovens("job,stage,time"),
        table("J0,2,1,3,blue J1,1,2,1,red J2,2,1,1,red"),
        table(
            "Agizo,Idara,Muda,Mteja",
            *(
                f"{j},{s},{5 * j + len(s)},{'xy'[j % 2]}"
                for j in (1, 2, 3)
                for s in ("turn", "saw", "weld")
            ),
        ),
    ],
)
def test_a_clean_table_that_resembles_these_raises_no_doubt(text):
    assert (read(text).times.shape, doubts(text)) == ((3, 3), [])


@pytest.mark.parametrize("types", [("red/big", "red/small", "blue/big"), ("0,5", "1,5", "1")])
def test_a_type_with_a_mark_in_it_is_no_list(types):
    rows = (f"J{k};{k + 2};7;{kind}" for k, kind in enumerate(types * 2))
    assert read(table("job;saw;oven;type", *rows)).dedicated == {1: types * 2}


def test_the_remedies_settle_a_doubt():
    text, stages = ovens("job,machine,time"), ["Oven-1", "Oven-2", "Pack"]
    assert (makespan(text), doubts(text, stage_columns=stages)) == (114, [])
    assert not doubts(table("from/to,a,b,c a,0,10,15 b,30,0,10 c,45,35,0"), rows="jobs")


def test_options_apply_beside_alternatives():
    text = table("job,oven,pack,type A,10,1,O1|O2 B,10,1,O1 C,10,1,O2")
    shop = read(text, dedicated_stage="oven", machines={"pack": 2})
    assert shop.machines == (2, 2)
    assert [machine.times for machine in shop.line[0].machines] == [(10, 10, None), (10, None, 10)]


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("Routes", [["job", "O1", "O2"], ["J1", 1, 2], ["J2", 2, 1]]),
        ("Sheet2", [["job", "O1", "O2"], ["J1", "saw", "drill"], ["J2", "drill", "saw"]]),
        ("Sheet2", [["", "red", "blue"], ["red", 0, 5], ["blue", 7, 0]]),
        ("Orders", [["order", "quantity"], ["J1", 5], ["J2", 7]]),
    ],
)
def test_a_sheet_that_bears_on_the_plan_is_not_passed_over_in_silence(name, rows):
    book = xlsx({name: rows, "Processing Time": [["job", "O1", "O2"], ["J1", 8, 5], ["J2", 4, 9]]})
    assert f"ignores {name!r}" in doubts(book)[0]
    assert not doubts(book, sheet="Processing Time")
