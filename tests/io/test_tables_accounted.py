"""A reading is sure only if it accounts for every column. All the data is made up."""

import json

import pytest

from tests.support.commands import run
from tests.support.small_table import described, read

ROWS = [("A", "saw", 3), ("A", "drill", 6), ("B", "saw", 1), ("B", "drill", 7)]
ROWS += [("C", "saw", 2), ("C", "drill", 5)]
TIMES = [[3, 6], [1, 7], [2, 5]]


def doubts(text, **options):
    return [line for line in described(text, **options)[1].splitlines() if line.startswith("Check")]


def operations(head, row, extra=range(6)):
    lines = (row.format(*ROWS[k], k=k + 1, x=x) for k, x in enumerate(extra))
    return "\n".join([head, *lines])


@pytest.mark.parametrize(
    ("text", "times"),
    [
        (operations("id,routing_id,operation_name,time", "{k},{},{},{}"), TIMES),
        (operations("operation_id,route_no,machine,time", "OP-{k},{},{},{}"), TIMES),
        (operations("job,stage,time,zz", "{},{},{},{k}"), TIMES),
        (operations("job,stage,time,note", "{},{},{},{x}", [4, 9, 2, 8, 8, 3]), TIMES),
        ("Job/Operation,1,2\n1,3,6\n2,1,7\n3,2,5", TIMES),
        ("Order \\ Machine,1,2\nA,3,6\nB,1,7\nC,2,5", TIMES),
        ("Lp.,Nazwa wyrobu,Cięcie,Gięcie\n1,Rama,3,6\n2,Drzwi,1,7\n3,Blat,2,5", TIMES),
        ("job,p_j,temp_c,m_j,c_j\nA,90,160,0,0\nB,95,180,0,0\nC,97,170,0,0", [[90], [95], [97]]),
        (
            operations("工件,机器,加工时间 (分钟/件),数量", "{},{},{},{x}", [2, 2, 10, 10, 3, 3]),
            [[6, 12], [10, 70], [6, 15]],
        ),
        (
            operations("job,stage,time (dk/pc),qty", "{},{},{},{x}", [2, 2, 10, 10, 3, 3]),
            [[6, 12], [10, 70], [6, 15]],
        ),
        (
            "job,M1,M2,M3,M4,M5 local,M5 export\nA,1,5,3,8,4,\nB,6,2,9,3,,7",
            [[1, 5, 3, 8, 4], [6, 2, 9, 3, 7]],
        ),
        ("job,M1,M2,M3,M4 local,M4 export\nA,1,5,3,4,\nB,6,2,9,,7", [[1, 5, 3, 4], [6, 2, 9, 7]]),
        ("工件,数量,顺序,机器,加工时间 (分钟/件)\nA,2,1,下料,3\nA,2,2,车削,4", [[6, 8]]),
        ("Pedido,Preparación,Corte\nA,3,40\nB,9,25", [[3, 40], [9, 25]]),
        ("job,M2,M10,M1\nA,1,5,3\nB,6,2,9", [[1, 5, 3], [6, 2, 9]]),
    ],
)
def test_it_is_read_with_no_doubt(text, times):
    assert not doubts(text)
    assert read(text).times.tolist() == times


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (operations("Pedido,Etapa,Tiempo,Merma", "{},{},{},{x}", [4, 9, 2, 8, 8, 3]), "'Merma'"),
        (operations("job,stage,time,zz", "{},{},{},{x}", [4, 4, 9, 9, 2, 2]), "'zz'"),
        ("job,Stukke,saw time per piece\nA,4,3\nB,9,5", "holds times per piece"),
        ("job,Machine1,Machine10,Machine2\nA,1,5,3\nB,6,2,9", "'Machine10' comes before"),
        ("job,M1 (h),M10 (h),M2 (h)\nA,1,5,3\nB,6,2,9", "sorting the stages as text"),
        ("job,machine,time\nA,M1,4\nA,M10,2\nA,M2,6\nB,M1,3\nB,M10,8\nB,M2,5", "as text"),
        (operations("operation_id,process_plan_id,machine,time", "{k},{},{},{}"), "one operation"),
        (operations("job,stage,time,Merma (min)", "{},{},{},{x}", [4, 9, 2, 8, 8, 3]), "Merma"),
        ("1,2,3\n5,9,4\n7,2,8", "as a header might"),
    ],
)
def test_it_is_doubted(text, cause):
    assert any(cause in doubt for doubt in doubts(text))


def test_a_job_shop_is_refused_though_its_numbers_have_decimals():
    text = "job,ws,sequence,duration\n0.0,2.0,10.0,21.0\n0.0,1.0,20.0,7.0\n"
    with pytest.raises(ValueError, match="different orders"):
        read(text + "1.0,1.0,10.0,16.0\n1.0,2.0,20.0,5.0")


@pytest.mark.parametrize(
    "text",
    [
        "Pedido,Etapa,Preparación,Tiempo\nA,Corte,2,30\nA,Pintura,4,45",
        "Pedido,Preparación corte,Corte,Preparación pintura,Pintura\nA,2,30,4,45",
    ],
)
def test_a_word_for_setups_or_a_stage_is_settled_by_the_other_columns(text):
    assert not doubts(text)
    assert read(text) == read("job,Corte setup,Corte,Pintura setup,Pintura\nA,2,30,4,45")


def test_spaces_do_not_split_the_names_in_a_plan(tmp_path):
    shop = tmp_path / "shop.csv"
    shop.write_text("job,saw,drill\nPipe 20 300,3,6\nPipe 25 400,7,1\n")
    done = run("check", shop, "-", "--json", stdin=b"Job name\nPipe 25 400\nPipe 20 300\n")
    assert json.loads(done.stdout)["makespan"] == 16
