"""Text tables and data frames, as people write them. All the data is made up."""

import io

import pytest

import flowshop as fs
from flowshop._model.instance import tables_of
from tests.support.small_table import PLAIN, SHOP, TIMES, described, read

LONG = (
    "job,stage,machine,time\nA,mould,m,12\nA,fill,f,7\nA,label,local,15\nB,mould,m,4\nB,fill,f,18\n"
    "B,label,export,23\nC,mould,m,90\nC,fill,f,5\nC,label,Local ,8\n"
)
PER_MACHINE = "job,mould,fill,label local,label export\nA,12,7,15,~\nB,4,18,~,23\nC,90,5,8,~\n"


def with_column(title, values=(3, 1, 2), text=PLAIN):
    lines = zip(text.splitlines(), [title, *values], strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in lines)


FORMS = {
    **{f"separator {s!r}": PLAIN.replace(",", s) for s in (";", "\t", "|", " , ")},
    **{f"line end {e!r}": PLAIN.replace("\n", e) for e in ("\r\n", "\r", "\r\r\n", "\n\n,,\n")},
    **{e: PLAIN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32")},
    **{f"skip {s!r}": PER_MACHINE.replace("~", s) for s in ("", "-", "0", "\u2013", " ")},
    "declared separator": "sep=;\n" + PLAIN.replace(",", ";"),
    "quoted": '"' + PLAIN.replace(",", '" , "').replace("\n", '"\n"')[:-1],
    "title": "Orders for March\n\n" + PLAIN,
    "title with numbers": "Week,12,,,\nLine,3,,,\n" + PLAIN,
    "title with commas": "Orders, week 12, line 3\n" + PLAIN.replace(",", ";"),
    "totals": PLAIN + "Total,106,30,46,\n",
    "totals in German": PLAIN + "Summe,106,30,46,\n\nStand: März,,,,\n",
    "totals with no name": PLAIN + ",106,30,46,\n",
    "empty corner": PLAIN[3:],
    "empty columns": "".join(f",{line},\n" for line in PLAIN.replace(",", ",,", 999).splitlines()),
    "case": PLAIN.replace("job", "JOB").replace("type", "Type").replace("8,local", "8,LOCAL "),
    "type first": "type,job,mould,fill,label\nlocal,A,12,7,15\nexport,B,4,18,23\nlocal,C,90,5,8\n",
    "stage's type": PLAIN.replace("type", "label machine"),
    "decimal commas": "job;mould;fill;label;type\nA;12,0;7,00;15;local\nB;4;18;23;export\n"
    "C;90,0;5;8;local\n",
    "durations": "job,mould,fill,label,type\nA,0:12,0:07,00:15:00,local\nB,4 min,0:18,0:23,export\n"
    "C,1:30,0:05,0:08,local\n",
    "full stop": PLAIN.replace("8,local", "8,local."),
    "long": LONG,
    "long with steps": "job,step,stage,machine,time\nA,3,label,local,15\nA,1,mould,m,12\n"
    "B,2,fill,f,18\nC,3,label,local,8\nB,3,label,export,23\nA,2,fill,f,7\nB,1,mould,m,4\n"
    "C,2,fill,f,5\nC,1,mould,m,90\n",
    "long with types": LONG.replace("machine", "type"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_ordinary_form_is_the_clean_file(form):
    assert read(FORMS[form]) == SHOP.replace(unit="minutes" if form == "durations" else None)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.split("\n", 1)[1],
        PLAIN.replace("mould,fill,label", "1,2,3"),
        PLAIN.replace("A,", "101,").replace("B,", "102,").replace("C,", "7,"),
        "job,M1,M2,M3,M4\nA,12,7,15,\nB,4,18,,23\nC,90,5,8,\n",
        "12,7,15,0\n4,18,0,23\n90,5,8,0\n",
        ",0,1,2,3\n0,12,7,15,0\n1,4,18,0,23\n2,90,5,8,0\n",
        ",J1,J2,J3\nM1,12,4,90\nM2,7,18,5\nM3,15,,8\nM4,,23,\n",
        "job,times,,,,qty\n,a,b,c,d,\nA,12,7,15,,9\nB,4,18,,23,9\nC,90,5,8,,9\n",
        "job,a,b,c,d,qty\n,h,min,min,min,pcs\nA,0.2,7,15,,9\nB,0:04,18,,23,9\nC,1.5,5,8,,9\n",
        "A,m,12\nA,f,7\nA,x,15\nB,m,4\nB,f,18\nB,y,23\nC,m,90\nC,f,5\nC,x,8\n",
    ],
)
def test_other_names_give_the_same_line_and_makespan(text):
    shop = read(text)
    assert tables_of(shop).same_problem(tables_of(SHOP))
    assert fs.solve(shop).makespan == fs.solve(SHOP).makespan


@pytest.mark.parametrize(
    "title",
    [
        *("id", "Order No.", "start_date", "EndDate", "Qty", "quantity (pcs)", "Priority", "#"),
        *("Total time", "Weight [kg]", "notes", "lead time (days)", "Shipping date", "Batch size"),
        *("Stückzahl", "Bestellmenge", "Gesamtzeit", "Priorité", "Cantidad", "Ilość", "Öncelik"),
        *("Количество", "订单数量", "単価", "우선순위", "الكمية"),
        *("Cost €", "Core °C", "Machine no."),
    ],
)
def test_a_column_that_is_no_stage_is_left_out_and_named(title):
    shop, said = described(with_column(title))
    assert shop == SHOP
    assert f"Left out: column {title!r}" in said


@pytest.mark.parametrize(
    ("title", "values", "cause"),
    [
        ("xx", (34, 45, 103), "sum of the other"),
        ("xx", (46001, 46003, 46002), "dates"),
        ("xx", (20260105, 20260301, 20260107), "dates"),
        ("xx", (5000, 2400, 12000), "far larger"),
        ("", (3, 1, 2), "no title"),
        ("date coding", (3, 1, 2), "could mean"),
        ("setup", (3, 1, 2), "could mean"),
    ],
)
def test_a_doubtful_column_is_refused_until_the_stages_are_named(title, values, cause):
    text = with_column(title, values)
    with pytest.raises(fs.InputError, match=f"{cause}.*--stage-columns"):
        read(text)
    assert read(text, stage_columns=["mould", "C", 4]) == SHOP
    assert read(text, stage_columns="B,C,D,F").num_stages == 4


@pytest.mark.parametrize(
    ("cells", "times"),
    [
        ("1.234,5;2", [1234.5, 2]),
        ("1,234.5;2", [1234.5, 2]),
        ("1.234;7,5", [1234, 7.5]),
        ("1,234;7,5", [1.234, 7.5]),
        ("1,234;0.125", [1234, 0.125]),
        ("1 234;1'500", [1234, 1500]),
        ("1\u202f234,5;1.234.567", [1234.5, 1234567]),
        ("\uff11\uff12;\u0661\u0662", [12, 12]),
        ("26:30;1 day, 0:00:30", [1590, 1440.5]),
        ("1h30;1.5 h", [90, 90]),
        ("1E+03;+2", [1000, 2]),
    ],
)
def test_numbers(cells, times):
    assert read(f"job;M1;M2\nA;{cells}\n").times.tolist() == [times]


def test_options_settle_what_is_ambiguous():
    assert read("job;a\nA;1,234\n", decimal=",").times.item() == 1.234
    assert read("job;a\nA;1,234\n", decimal=".").times.item() == 1234
    assert read("job,a\nA,1.234\n").times.item() == 1.234
    assert read("job,a,b\nA,1:30,2\n", unit="hours").times.tolist() == [[1.5, 2]]
    assert read("job,a (mm:ss)\nA,1:30\n", unit="seconds").times.item() == 90
    assert read("stage,A,B\ncut,1,2\nsew,3,4\n", rows="machines").times.tolist() == [[1, 3], [2, 4]]
    assert list(read(PLAIN, dedicated_stage="fill").dedicated) == [1]
    assert read(PLAIN.replace("type", "market"), type_column="market") == SHOP
    assert read(with_column("ref", "xyz"), job_column="ref").jobs == ("x", "y", "z")
    assert read(PLAIN, machines={"fill": 2}).machines == (1, 2, 1)
    assert read(PLAIN, machines=[2, 1, 1]).machines == (2, 1, 1)
    assert read("2 1\n5\n60\n", machines=[2]).machines == (2,)
    assert len(list(fs.solve(read("job,a,b,c\nA,0,,1\n", zero_skips=False)).schedule)) == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *(
            (PLAIN.replace("18", cell), r"row 3, column 'fill' \(C\)")
            for cell in ("1O", "-1", "nan", "inf", "#N/A", "n/a", "1:75", "1.2.3", ".", "1_0", "5%")
        ),
        ("job,a,b\nA,#N/A,#N/A\nB,1,2\n", "row 2, column 'a'"),
        ("job,a,b\nA,x,y\nB,1,2\n", "row 2, column 'a'"),
        ("A,1,2\nB,x,y\nC,1,2\n", "row 2, column B"),
        ("job,a,b\nA,1,#REF!\n", "error value"),
        ("job;a\nA;1,234\n", "row 2, column 'a'.*1.234 or 1234.*--decimal"),
        ('job,a\nA,"1,234"\n', "--decimal"),
        ("job;a;b;c\nA;1.234;1,5;1.5\n", "--decimal"),
        ("job,a,b\nA,1:30,45\n", "row 2, column 'b'.*--unit"),
        ("job,a,b\nA,1,5,2\n", "row 2 has 4 cells"),
        ("job,a,b\nA,1,2\nB,1", "row 3 has 2 cells"),
        ('job,a\n"A,1\nB,2\n', "row 2 .*quotes"),
        (PLAIN.replace("export", ""), "row 3, column 'type'.*missing"),
        (PLAIN.replace("export", "#N/A"), "row 3, column 'type'"),
        (PLAIN.replace("B,", "A,"), "rows 2 and 3"),
        (PLAIN.replace("B,", ","), "row 3.*no name"),
        (PLAIN.replace("B,", "Subtotal,"), "row 3.*totals"),
        (PLAIN + "Xyz,106,30,46,\n", "row 5 is the sum"),
        (PLAIN + "D,,,,\n", "row 5.*no time"),
        (PLAIN + "Machines,1,2,1,\n", "--machines"),
        (PLAIN.replace("fill", "Mould"), "one title"),
        ("xx,a,b\n1,5,7\n2,6,3\n3,9,9\n", "counts the rows"),
        ("job,M1,M2,xx\nA,5,7,1\n", "numbered"),
        ("stage,A,B\ncut,1,2\nsew,3,4\n", "--rows"),
        (LONG + "C,fill,f,5\n", "row 11.*row 9 too"),
        (LONG.replace(",18", ","), "row 6.*missing"),
        (LONG.replace("export", "").replace("Local", "x"), "row 7.*missing"),
        (LONG.replace("B,fill,f", "B,fill,mm").replace(",m,", ",mm,"), "one stage"),
        ("job,machine,time\nA,x,1\nA,y,2\nB,y,3\nB,x,4\n", "row 5.*different orders"),
        ("job,prep,machine\nA,5,7\nB,6,9\n", "times or machines"),
        ("job,a\nCrème brûlée,1\n".encode() + b"\xe9,2\n", "row 3 is not utf-8"),
        ("job,a\n", "nothing below the header"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(fs.InputError, match=f"^input: .*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("encoding", "header", "job"),
    [
        ("cp1252", "job;Füllen;Stück", "Crème"),
        ("cp1250", "job;Cięcie;Ilość", "Żel"),
        ("cp1251", "Заказ;Резка;Количество", "Мыло"),
        ("gbk", "工件;切割;数量", "肥皂"),
        ("cp932", "作業;切断;納期", "石けん"),
    ],
)
def test_code_pages(encoding, header, job):
    content = f"{header}\n{job};5;7\n".encode(encoding)
    shop, said = described(content)
    assert (shop.jobs, shop.stages) == ((job,), (header.split(";")[1],))
    assert "--encoding" in said
    assert read(content, encoding=encoding) == shop


def test_what_was_understood_is_said():
    said = described("March\n" + with_column("market", "xxy") + "Total,106,30,46,,\n")[1]
    assert said.splitlines() == [
        "Read 3 jobs, 3 stages and 4 machines",
        "Stages: 'mould', 'fill', 'label' (dedicated: 'local', 'export')",
        "Left out: what stands above row 2 ('March')",
        "Left out: row 6, the totals ('Total')",
        "Left out: column 'market'",
    ]
    assert "is it 'local'?" in described(PLAIN.replace("export", "locall"))[1]


@pytest.mark.parametrize("library", ["pandas", "polars"])
@pytest.mark.parametrize("text", [with_column("price"), PER_MACHINE.replace("~", ""), LONG])
def test_frames(library, text):
    frame = pytest.importorskip(library).read_csv(io.StringIO(text))
    assert fs.Instance.from_table(frame, name="input") == SHOP


def test_pandas_indexes_and_types():
    pandas = pytest.importorskip("pandas")
    frame = pandas.read_csv(io.StringIO(PLAIN), index_col="job")
    spans = frame.assign(**{s: pandas.to_timedelta(frame[s], unit="min") for s in SHOP.stages})
    for form in (frame, frame.rename_axis(None), frame.convert_dtypes()):
        assert fs.Instance.from_table(form, name="input") == SHOP
    assert fs.Instance.from_table(spans, name="input") == SHOP.replace(unit="minutes")
    assert fs.Instance.from_table(pandas.DataFrame(TIMES)).times.tolist() == TIMES
    narrow = pandas.DataFrame({"cut": [0.1]}, dtype="float32")
    assert fs.Instance.from_table(narrow).times.item() == 0.1
    with pytest.raises(fs.InputError, match="DataFrame"):
        fs.Instance.from_table(TIMES)


def test_a_type_column_under_an_unknown_title_is_pointed_out():
    text = PLAIN.replace("type", "market")
    shop, account = described(text)
    assert shop.dedicated == {}
    assert "If column 'market' (E) picks each job's machine" in account
    shop, account = described(text, type_column="market")
    assert shop == SHOP
    assert "If column" not in account


@pytest.mark.parametrize("title", ["Variant", "product kind", "Ausführung"])
def test_a_column_titled_much_like_a_type_is_doubted(title):
    text = PLAIN.replace("type", title)
    shop, account = described(text)
    assert shop.dedicated == {}
    assert f"Check: column '{title}' (E) is left out; if it picks each job's machine" in account
    assert described(text, type_column=title)[0] == SHOP
