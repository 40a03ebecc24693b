"""Planners' tables from several trades and languages: which columns are stages? All are made up."""

import random

import pytest

import flowshop as fs
from tests.support.small_table import described

JOBS = 10
TRADES = {
    "bakery": ("Product", "Mix,Prove,Bake,Cool", "Trays,Line,Crew,Overall"),
    "print shop": ("Ticket", "Prepress,Press,Fold,Bind", "Copies,Pages,gsm,Need by"),
    "German": ("Auftrag", "Sägen,Drehen,Fräsen,Montage", "Paletten,Linie,Tag,Los,Schicht"),
    "French": ("Commande", "Découpe,Pliage,Soudure", "Palettes,Ligne,Jour,Nb colis,Urgence"),
    "Spanish": ("Pedido", "Corte,Costura,Planchado", "Palés,Línea,Día,Talla,Cajas"),
    "Italian": ("Commessa", "Taglio,Tornitura,Collaudo", "Bancali,Linea,Giorno,Lotto"),
    "Portuguese": ("Ordem", "Mistura,Envase,Rotulagem", "Paletes,Linha,Caixas,Turno"),
    "Dutch": ("Order", "Zagen,Boren,Lakken", "Stuks,Lijn,Dag,Spoed"),
    "Polish": ("Zlecenie", "Cięcie,Gięcie,Spawanie", "Palety,Linia,Dzień,Szt."),
    "Czech": ("Zakázka", "Řezání,Vrtání,Lakování", "Linka,Den,Ks,Dávka"),
    "Finnish": ("Tilaus", "Sahaus,Poraus,Maalaus", "Linja,Viikko,Kpl,Eräkoko"),
    "Turkish": ("Sipariş", "Kesim,Dikim,Ütü", "Palet,Hat,Gün,Koli"),
    "Russian": ("Заказ", "Резка,Гибка,Сварка", "Паллеты,Линия,День,Партия"),
    "Greek": ("Παραγγελία", "Κοπή,Ραφή,Συσκευασία", "Παλέτες,Γραμμή,Ημέρα,Τεμάχια"),
    "Chinese": ("订单", "注塑,喷涂,组装", "托盘,产线,箱数,班次"),
    "Japanese": ("品番", "切断,研磨,塗装", "パレット,ライン,ロット,順位"),
    "Vietnamese": ("Đơn hàng", "Cắt,May,Đóng gói", "Chuyền,Ngày,SL,Ưu tiên"),
}
# No title in Swahili is known, so only the numbers and their places can tell.
UNKNOWN = ["Kukata", "Kushona", "Kupiga pasi"]
TELLING = {
    "priority": [2, 1, 3, 1, 2, 2, 3, 1, 1, 2],
    "line number": [1, 2, 2, 1, 1, 2, 1, 2, 2, 1],
    "pallets": [4, 1, 2, 6, 1, 3, 2, 2, 1, 4],
    "flag": [0, 0, 1, 0, 0, 0, 1, 0, 1, 0],
    "share": [0.5, 0.1, 0.25, 0, 0.9, 1, 0.4, 0.1, 0, 0.75],
    "quantity": [500, 40, 1200, 250, 100, 300, 120, 400, 50, 200],
    "due day": [3, 3, 5, 8, 11, 12, 12, 17, 22, 26],
    "week": [11, 11, 11, 11, 11, 11, 11, 11, 12, 12],
    "id": [417, 452, 431, 409, 466, 420, 473, 445, 412, 458],
}


def times(titles, seed=1, low=10, high=60, step=1):
    rng = random.Random(seed)
    return {title: [rng.randint(low, high) * step for _ in range(JOBS)] for title in titles}


def reading(columns, job="Agizo", foot=""):
    """The stages, and the doubts."""
    rows = zip([f"A{k}" for k in range(JOBS)], *columns.values(), strict=True)
    lines = [";".join(map(str, row)) for row in [[job, *columns], *rows]]
    shop, said = described("\n".join([*lines, foot]))
    return list(shop.stages), [line for line in said.splitlines() if line.startswith("Check")]


def doubted(columns, **more):
    doubts = reading(columns, **more)[1]
    return [title for title in columns if any(repr(title) in doubt for doubt in doubts)]


@pytest.mark.parametrize("trade", TRADES)
def test_a_known_title_is_left_out_even_where_its_numbers_could_be_times(trade):
    job, stages, others = (part.split(",") for part in TRADES[trade])
    columns = times([*others[:2], *stages, *others[2:]])
    assert reading(columns, *job) == (stages, [])


@pytest.mark.parametrize("trade", TRADES)
def test_a_clean_table_raises_no_doubt(trade):
    job, stages, _ = (part.split(",") for part in TRADES[trade])
    for seed, style in enumerate([(1, 99), (1, 9), (1, 12, 5), (2, 40, 0.25)]):
        assert reading(times(stages, seed, *style), *job) == (stages, [])


@pytest.mark.parametrize("kind", TELLING)
def test_telling_numbers_under_an_unknown_title_are_doubted(kind):
    odd = {"Xyz": TELLING[kind]}
    assert doubted(odd | times(UNKNOWN)) == doubted(times(UNKNOWN) | odd) == ["Xyz"]


def test_several_such_columns_do_not_hide_each_other():
    before = {"Idadi": TELLING["quantity"], "Siku": TELLING["due day"]}
    after = {"Mstari": TELLING["line number"], "Kipaumbele": TELLING["priority"]}
    assert doubted(before | times(UNKNOWN) | after) == [*before, *after]


def test_other_signs_in_the_file():
    stages, odd = times(UNKNOWN), times(["Xyz"], seed=2)
    assert doubted(stages | odd) == []
    assert doubted(stages | odd, foot="Total;300;300;300;") == ["Xyz"]
    assert doubted(odd | times(["Abc"], 3) | {"Note": "x" * JOBS} | stages) == ["Xyz", "Abc"]
    assert doubted(times(UNKNOWN, step=0.1) | odd) == ["Xyz"]
    assert doubted(times(UNKNOWN, 1, 2, 12, 5) | odd) == ["Xyz"]
    assert doubted(times(["Kata (min)", "Xyz", "Abc", "Shona (min)"])) == ["Xyz", "Abc"]
    assert doubted(times(["Cutting", "Xyz", "Sewing"])) == ["Xyz"]
    assert doubted(times(["Cut"]) | {"Xyz": TELLING["priority"]} | times(["Sew"], 2)) == ["Xyz"]


@pytest.mark.parametrize("unit", [1, 60])
def test_a_total_is_refused_whatever_stands_around_it(unit):
    stages = times(UNKNOWN)
    total = {"Jumla": [round(sum(row) / unit, 2) for row in zip(*stages.values(), strict=True)]}
    for columns in (
        times(["Xyz"], 2) | stages | times(["Abc"], 3) | total,
        {UNKNOWN[0]: stages[UNKNOWN[0]]} | total | stages,
    ):
        with pytest.raises(fs.InputError, match=r"'Jumla'.*sum of the other"):
            reading(columns)


def test_a_long_or_short_stage_is_in_no_doubt_among_the_others_or_under_a_like_title():
    long, short = [240, 180, 240, 360, 300] * 2, TELLING["priority"]
    for odd in (long, short):
        assert doubted(times(UNKNOWN) | {UNKNOWN[1]: odd}) == []
        assert doubted(times(["Sägen", "Bohren"]) | {"Trocknen": odd}) == []


def test_times_that_all_follow_a_sorted_quantity_are_in_no_doubt():
    rates = zip(UNKNOWN, (2, 3, 4), strict=True)
    assert doubted({title: [r * q for q in TELLING["due day"]] for title, r in rates}) == []


@pytest.mark.parametrize(
    ("titles", "lost"),
    [
        ("Cut to length,Drill,Paint", ["Cut to length"]),
        ("Wash,Colour,Dry", ["Colour"]),
        ("Fill,Label,Box", ["Box"]),
        ("Fill,Priority,Label", ["Priority"]),
        ("Fill,Label,Priority", []),
        ("Fill,Fill start,Label,Label start", []),
    ],
)
def test_a_column_that_is_left_out_but_could_be_a_stage_is_doubted(titles, lost):
    assert doubted(times(titles.split(","))) == lost
