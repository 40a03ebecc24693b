"""The sheets of a plant and their columns, each with a line of help for planners."""

from dataclasses import dataclass

from flowshop._model.aims import AIMS
from flowshop._model.clock import UNITS
from flowshop.io._layouts import vocabulary as words

YES_NO = ("yes", "no")


@dataclass(frozen=True)
class ColumnSpec:
    """A column, or a row of the sheet Settings."""

    title: str
    note: str
    synonyms: str = ""
    """Other titles, separated by spaces and each without its own: "workcentre resource"."""
    required: bool = False
    """Whether the sheet needs the column, and each row a value in it."""
    choices: tuple[str, ...] = ()
    """For a drop-down list."""
    names_from: tuple[str, str] | None = None
    """For a drop-down list: the sheet and the column that hold the names."""
    is_rare: bool = False
    """Whether few plants need it, so that a template does better without."""


@dataclass(frozen=True)
class SheetSpec:
    name: str
    note: str
    synonyms: str
    columns: tuple[ColumnSpec, ...]
    takes_suffix: bool = False
    """Whether there may be several, with names such as "Changeovers mixing"."""

    def column(self, title: str) -> ColumnSpec:
        return next(column for column in self.columns if column.title == title)


_ORDER = f"""{words.JOB} orders workorder wo po productionorder salesorder batch lot bestellung
auftragsnummer auftragsnr commande ordre pedido orden ordem ordine заказ 订单 工单"""
_PRODUCT = """item part article sku material recipe model produkt artikel teil produit producto
produto articulo prodotto articolo изделие продукт 产品"""
_STAGE = f"{words.STAGE} operation step processstep arbeitsgang vorgang operacion"
_SETUP = "setups rustzeit ruestzeit rusten reglage makeready"
_STAGES, _MACHINES = ("Stages", "stage"), ("Machines", "machine")

ORDERS = SheetSpec(
    "Orders",
    "A row for each order.",
    """order jobs job workorders productionorders orderlist joblist orderbook auftrage auftraege
    commandes pedidos ordenes ordini заказы 订单""",
    (
        ColumnSpec("order", "The order's name or number. No two are alike.", _ORDER, True),
        ColumnSpec(
            "product", "What is made, as in Routings.", _PRODUCT, names_from=("Routings", "product")
        ),
        ColumnSpec("quantity", "How many pieces.", f"{words.QUANTITY} pieces pcs units"),
        ColumnSpec("family", "What changeovers go by. Blank: the product's.", words.FAMILY),
        ColumnSpec("release", "The earliest start. A date is that day's beginning.", words.RELEASE),
        ColumnSpec("due", "When it should be done. A date is that day's end.", words.DUE),
        ColumnSpec("weight", "How much it counts: more is more important. Blank: 1.", words.WEIGHT),
    ),
)

ROUTINGS = SheetSpec(
    "Routings",
    "A row for each product and stage, or for each machine there. With none, it skips the stage.",
    """routing routes route operations recipes processingtimes processtimes times arbeitsplan
    arbeitsplane arbeitsplaene gamme gammes ruta rutas 工艺路线""",
    (
        ColumnSpec("product", "The product, as in Orders.", _PRODUCT),
        ColumnSpec(
            "order", "In place of a product: one order with times of its own.", _ORDER, is_rare=True
        ),
        ColumnSpec("stage", "The stage.", _STAGE, True, names_from=_STAGES),
        ColumnSpec(
            "machine",
            "The machine that can do it, or several with commas between. Blank: all.",
            f"{words.MACHINE} mc eligiblemachines allowedmachines",
            names_from=_MACHINES,
        ),
        ColumnSpec(
            "time",
            "The time for an order, whatever its quantity.",
            f"{words.TIME} fixed fixedtime run process operationtime batchtime timeperorder "
            "timeperbatch timeperjob pt",
        ),
        ColumnSpec(
            "time per piece",
            "The time for each piece. It is multiplied by the quantity.",
            f"perpiece perunit timeperunit {words.CYCLE}",
        ),
        ColumnSpec(
            "rate (pcs/h)",
            "Pieces in an hour. The quantity is divided by it.",
            "rate speed throughput output leistung cadence velocidad",
        ),
        ColumnSpec("setup", "Time before each order, whatever ran before.", _SETUP),
        ColumnSpec("family", "What changeovers go by. Blank: the product.", words.FAMILY),
        ColumnSpec("min wait", "In place of the stage's.", "minimumwait", is_rare=True),
        ColumnSpec("max wait", "In place of the stage's.", "maximumwait", is_rare=True),
        ColumnSpec(
            "dedicated", "The label of the dedicated machine that does it.", "", is_rare=True
        ),
    ),
)

STAGES = SheetSpec(
    "Stages",
    "A row for each stage, in the line's order.",
    "stage steps processes line stufen etapes etapas fasi",
    (
        ColumnSpec("stage", "The stage's name.", f"{_STAGE} name", True),
        ColumnSpec(
            "machines",
            "How many identical machines. Blank: those in Machines, or one.",
            "machinecount count parallelmachines identicalmachines maschinen anzahl maquinas",
        ),
        ColumnSpec(
            "min wait",
            "The least time from the end of this stage to the order's next operation.",
            "minimumwait minwaiting minimumwaiting minlag",
        ),
        ColumnSpec(
            "max wait",
            "The most time from the end of this stage to the order's next operation. Blank: any.",
            "maximumwait maxwaiting maximumwaiting maxlag",
        ),
        ColumnSpec(
            "buffer",
            "Places for orders after this stage. 0: an order blocks its machine. Blank: no limit.",
            "buffersize bufferplaces buffercapacity puffer",
        ),
        ColumnSpec(
            "pauses",
            "Whether an operation may pause while its machine stops. Blank: yes.",
            "pause maypause canpause interruptible",
            choices=YES_NO,
        ),
        ColumnSpec(
            "setup needs job",
            "Whether changeovers and setups wait until the order has arrived. Blank: no.",
            "setupneedsorder",
            choices=YES_NO,
        ),
        ColumnSpec("setup", "Time before every order, unless Routings says.", _SETUP, is_rare=True),
        ColumnSpec(
            "label format",
            "JSON where the labels of dedicated machines are not text.",
            choices=("text", "JSON"),
            is_rare=True,
        ),
    ),
)

MACHINES = SheetSpec(
    "Machines",
    "A row for each machine that has a name.",
    "machine resources equipment workcenters workcentres maschinen maquinas macchine 设备",
    (
        ColumnSpec("machine", "Its name in the plan.", f"{words.MACHINE} mc name", True),
        ColumnSpec("stage", "The stage at which it works.", _STAGE, True, names_from=_STAGES),
        ColumnSpec(
            "set up for",
            "The family that it last ran. Blank: its first order needs no changeover.",
            "lastfamily currentfamily initialfamily lastproduct currentsetup initialsetup",
        ),
        ColumnSpec("setup", "Time before every order, unless Routings says.", _SETUP, is_rare=True),
        ColumnSpec("time for all", "Its time for any order, unless Routings says.", is_rare=True),
    ),
)

SETTINGS = SheetSpec(
    "Settings",
    "A row for each setting.",
    "setting options parameters config configuration einstellungen parametres ajustes",
    (
        ColumnSpec("setting", "What is set.", "name key option parameter einstellung", True),
        ColumnSpec("value", "Its value. Blank: the default.", "wert valeur valor valore"),
    ),
)

SETTING_ROWS = (
    ColumnSpec("start", "When the plan begins, such as 2027-03-01 06:00.", "planstart begin"),
    ColumnSpec("unit", "What plain numbers count.", "units timeunit einheit", choices=(*UNITS,)),
    ColumnSpec(
        "objective",
        "What to minimise. Several may have commas between, the most important first.",
        "objectives aim aims goal minimise minimize ziel",
        choices=(*AIMS,),
    ),
    ColumnSpec(
        "overtaking",
        "Whether each single machine may have its own order of jobs. Blank: no.",
        "allowovertaking",
        choices=YES_NO,
    ),
    ColumnSpec("time zone", "The zone of the start, such as Europe/Berlin.", "zone tz zeitzone"),
    ColumnSpec("name", "The shop's name. Blank: none.", "plant shop", is_rare=True),
    ColumnSpec(
        "zero skips",
        "Whether a time of 0 skips the stage. Blank: yes.",
        choices=YES_NO,
        is_rare=True,
    ),
    ColumnSpec(
        "zero visits",
        "Whether a 0 in Routings is an operation of no length all the same. Blank: no.",
        choices=YES_NO,
        is_rare=True,
    ),
    ColumnSpec(
        "match case",
        "Whether families that differ only in letter case or spaces are two. Blank: no.",
        choices=YES_NO,
        is_rare=True,
    ),
    ColumnSpec("format version", "The version of this layout.", is_rare=True),
)

# The sheets that `rules` reads and writes.

_PLACES = (
    ColumnSpec(
        "stage or machine",
        "Where it holds: a stage, a machine, or several with commas between. Blank: all.",
        "stagemachine machinestage machineorstage place where appliesto",
    ),
    ColumnSpec("stage", "The stage. Blank: all.", _STAGE, names_from=_STAGES, is_rare=True),
    ColumnSpec(
        "machine", "The machine. Blank: all.", words.MACHINE, names_from=_MACHINES, is_rare=True
    ),
)
_FROM = "start starts begin begins since von beginn anfang de debut desde inicio da dalle van"
_TO = "end ends finish until till bis ende a fin hasta fim ate alle fine tot"
_DATE = "date day holiday datum tag jour fecha data"
DOWNTIME_DATE = ColumnSpec("date", "The day, where from and to are times of day.", _DATE)
"""Without a column "from" beside it, it is that column."""

CHANGEOVERS = SheetSpec(
    "Changeovers",
    "The time that a machine needs between two families. A pair without a row takes none.",
    """changeover changeovertimes changeovermatrix setups setuptimes setupmatrix cleaning
    rustzeiten ruestzeiten rustmatrix ruestmatrix""",
    (
        *_PLACES,
        ColumnSpec(
            "from",
            "The family that ran before, or 'any'. A row that names both families comes first.",
            "fromfamily fromproduct previous previousfamily von de desde da van",
            True,
        ),
        ColumnSpec(
            "to",
            "The family that runs next, or 'any' for every other family.",
            "tofamily toproduct next nextfamily nach zu a vers naar",
            True,
        ),
        ColumnSpec(
            "time",
            "How long the change takes, in working time.",
            f"{words.TIME} changeover setup cleaning {_SETUP}",
            True,
        ),
    ),
    takes_suffix=True,
)

SHIFTS = SheetSpec(
    "Shifts",
    "When work goes on, week after week. A stage or machine with rows of its own has only those.",
    "shift workinghours workingtimes schichten schichtplan arbeitszeiten horaires turnos turni",
    (
        *_PLACES,
        ColumnSpec(
            "days",
            "The days on which the shift begins, such as Mon-Fri, Sat or daily.",
            "day weekday weekdays daysweek tag tage wochentag wochentage jour jours dia dias "
            "giorni dagen",
            True,
        ),
        ColumnSpec("from", "When the shift begins, such as 06:00.", _FROM, True),
        ColumnSpec("to", "When it ends. After 22:00, 06:00 is on the next day.", _TO, True),
        ColumnSpec(
            "holidays",
            "Dates on which these shifts alone rest. For the whole plant, use Downtime.",
            "holiday",
            is_rare=True,
        ),
    ),
)

DOWNTIME = SheetSpec(
    "Downtime",
    "When a machine does not work: maintenance, a breakdown or a holiday.",
    """downtimes maintenance holidays breakdowns stops stillstand stillstande wartung feiertage
    arrets paradas""",
    (
        *_PLACES,
        ColumnSpec(
            "from", "When it stops. A date alone is that whole day.", f"{_FROM} {_DATE}", True
        ),
        ColumnSpec("to", "When it works again. A date is that day's end.", _TO),
    ),
)

SHEETS = (ORDERS, ROUTINGS, STAGES, MACHINES, CHANGEOVERS, SHIFTS, DOWNTIME, SETTINGS)
"""In the order in which a workbook has them."""
