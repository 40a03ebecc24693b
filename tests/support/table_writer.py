"""Write a drawn shop as a table, in each layout and in many styles. It uses none of the reader."""

import csv
import io
from dataclasses import dataclass

from tests.support import workbooks
from tests.support.drawn_shops import ID_STYLES

_ROLES = "job,stage,machine,time,step,type,release,due,weights,setup,quantity,piece"
_PLAIN = "job,stage,machine,time,step,type,release,due,weight,setup,quantity,min/pc"
_LINE = "moulding,filling,capping,labelling,packing"
_NUMBERED = "M1,M2,M3,M4,M5"

# The titles for each role, the names of the stages, and an older code page that can hold them.
_WORDINGS = [
    (_PLAIN, _LINE, "cp1252"),
    (_PLAIN, _NUMBERED, "cp1252"),
    (
        "Order,Operation,Resource,Duration,Seq,Type,Release time,Due date,Weight,Setup time,Qty,"
        "min per piece",
        "Saw,Mill,Drill,Weld,Paint",
        "cp1252",
    ),
    (
        "job_id,stage_id,machine_id,processing_time,operation_no,job_type,release_date,due_date,"
        "job_weight,setup_time,order_qty,min/unit",
        "S1,S2,S3,S4,S5",
        "cp1252",
    ),
    ("j,stage,machine,p,step,type,r_j,d_j,w_j,setup,qty,min/pc", "p1,p2,p3,p4,p5", "cp1252"),
    (
        "Part,Process,Work center,Run time,Op no,Part type,Ready time,Deadline,Weight,Set-up,"
        "Lot size,min/pc",
        "Machine 1,Machine 2,Machine 3,Machine 4,Machine 5",
        "cp1252",
    ),
    (
        "Auftrag,Arbeitsgang,Maschine,Dauer,Schritt,Typ,Freigabe,Liefertermin,Gewichtung,Rüstzeit,"
        "Menge,min/Stk",
        "Sägen,Fräsen,Härten,Schleifen,Prüfen",
        "cp1252",
    ),
    (
        "Pedido,Etapa,Máquina,Tiempo,Paso,Tipo,Liberación,Fecha de entrega,Ponderación,"
        "Preparación,Cantidad,min/pieza",
        "Corte,Torneado,Fundición,Pintura,Inspección",
        "cp1252",
    ),
    (
        "Commande,Opération,Machine,Durée,Séquence,Type,Disponibilité,Échéance,Pondération,Réglage,"
        "Quantité,min/pièce",
        "Découpe,Pliage,Perçage,Ébavurage,Contrôle",
        "cp1252",
    ),
    (
        "Заказ,Операция,Станок,Время,Шаг,Тип,Поступление,Срок,Важность,Наладка,Количество,мин/шт",
        "Резка,Гибка,Сварка,Покраска,Упаковка",
        "cp1251",
    ),
    (
        "工件,工序,机器,加工时间,顺序,类型,释放时间,交货期,权重,准备时间,数量,分钟/件",
        "下料,车削,铣削,热处理,装配",
        "gb18030",
    ),
]
_UNITS = {"seconds": "s", "minutes": "min", "hours": "h"}


@dataclass
class Style:
    titles: dict
    stages: list
    ids: str = "lettered"
    order: str = "by job"
    """Of the rows of operations: "by job", "by stage" or "shuffled"."""
    steps: int = 0
    """The distance between step numbers, or 0 for no such column."""
    terms_first: bool = False
    blank: object = None
    suffix: str = "csv"
    separator: str = ","
    decimal: str = "."
    encoding: str = "utf-8"
    newline: str = "\n"


def draw_style(rng, *, plain, numbered=False):
    """A plain style has the manual's titles and nothing that could mean two things."""
    titles, stages, page = rng.choice(_WORDINGS[:2] if plain else _WORDINGS)
    style = Style(
        dict(zip(_ROLES.split(","), titles.split(","), strict=True)),
        (_NUMBERED if numbered else stages).split(",")[: rng.randint(3, 5)],
        ids="lettered" if numbered else rng.choice(list(ID_STYLES)),
        order=rng.choice(["by job", "by stage", "shuffled"]),
        steps=rng.choice([0, 1, 10]),
        terms_first=rng.random() < 0.5,
        blank=rng.choice([None, "-", 0]),
        suffix=rng.choice(["csv"] * 12 + ["txt", "txt", "xlsx", "xls", "ods"]),
        separator=rng.choice(",;\t|"),
        encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-8" if plain else page]),
        newline=rng.choice(["\n", "\r\n"]),
    )
    if style.separator != ",":
        style.decimal = rng.choice(".,")
    if style.order == "shuffled":
        # Nothing else would show the order of the line.
        style.steps = style.steps or 1
    return style


def row_per_job(shop, style, rng):
    """With a type column, if the last stage is dedicated."""
    columns = []
    for stage in shop.stages:
        if shop.setups:
            setups = [shop.setups.get((job, stage)) for job in shop.jobs]
            columns.append([_in_unit(f"{stage} {style.titles['setup']}", shop), *setups])
        times = [sum(shop.work.get((job, stage), {}).values()) for job in shop.jobs]
        columns.append([_of_times(stage, shop, style), *(time or style.blank for time in times)])
    types = [next(iter(shop.work.get((job, shop.stages[-1]), [""]))) for job in shop.jobs]
    if any(types):
        columns.append([style.titles["type"], *(label or None for label in types)])
    return _with_jobs(columns, shop.jobs, shop, style)


def column_per_machine(shop, style, rng):
    columns = []
    for stage in shop.stages:
        work = [shop.work.get((job, stage), {}) for job in shop.jobs]
        for machine in dict.fromkeys(machine for times in work for machine in times):
            title = _of_times(f"{stage} {machine}".strip(), shop, style)
            columns.append([title, *(times.get(machine, style.blank) for times in work)])
    return _with_jobs(columns, shop.jobs, shop, style)


def column_per_job(shop, style, rng):
    rows = [list(row) for row in zip(*row_per_job(shop, style, rng), strict=True)]
    rows[0][0] = rng.choice([None, style.titles["machine"]])
    return rows


def no_header(shop, style, rng):
    return row_per_job(shop, style, rng)[1:]


def row_per_operation(shop, style, rng, stage_title="stage"):
    rows = [(job, stage, m) for (job, stage), times in shop.work.items() for m in times]
    if style.order == "by stage":
        rows.sort(key=lambda row: shop.stages.index(row[1]))
    elif style.order == "shuffled":
        rng.shuffle(rows)
    jobs, stages, machines = zip(*rows, strict=True)
    titles = style.titles
    columns = [[titles[stage_title], *stages]]
    if style.steps:
        steps = [style.steps * (shop.visits(job).index(stage) + 1) for job, stage, _ in rows]
        columns.insert(0, [titles["step"], *steps])
    if any(machines):
        columns.append([titles["machine"], *(machine or None for machine in machines)])
    if shop.setups:
        columns.append([_in_unit(titles["setup"], shop), *(shop.setups[row[:2]] for row in rows)])
    times = [shop.work[job, stage][machine] for job, stage, machine in rows]
    columns.append([_of_times(titles["time"], shop, style), *times])
    return _with_jobs(columns, jobs, shop, style)


def row_per_machine_visit(shop, style, rng):
    """A row per operation that names a machine and no stage."""
    return row_per_operation(shop, style, rng, stage_title="machine")


def _in_unit(title, shop):
    return f"{title} ({_UNITS[shop.unit]})" if shop.unit else title


def _of_times(title, shop, style):
    if "quantity" in shop.terms:
        return f"{title} ({style.titles['piece']})"
    return _in_unit(title, shop)


def _with_jobs(columns, jobs, shop, style):
    """Add the jobs' names and terms to the columns, and return rows."""
    terms = []
    for term, values in shop.terms.items():
        title = style.titles[term]
        title = _in_unit(title, shop) if term in ("release", "due") else title
        terms.append([title, *(values[job] for job in jobs)])
    columns = terms + columns if style.terms_first else columns + terms
    return [list(row) for row in zip([style.titles["job"], *jobs], *columns, strict=True)]


def as_text(rows, style):
    def shown(cell):
        return f"{cell:g}".replace(".", style.decimal) if isinstance(cell, float) else cell

    text = io.StringIO()
    writer = csv.writer(text, delimiter=style.separator, lineterminator=style.newline)
    writer.writerows([shown(cell) for cell in row] for row in rows)
    return text.getvalue()


def as_file(rows, style):
    if style.suffix in ("csv", "txt"):
        return as_text(rows, style).encode(style.encoding)
    return getattr(workbooks, style.suffix)({"Sheet1": rows})
