"""The sheets Orders, Routings, Stages and Machines."""

from flowshop.io._layouts import vocabulary as words
from flowshop.io._plant.columns.spec import (
    NAMES_OF_MACHINES,
    NAMES_OF_STAGES,
    SETUP_WORDS,
    STAGE_WORDS,
    YES_NO,
    ColumnSpec,
    SheetSpec,
)

_ORDER = f"""{words.JOB} orders workorder wo po productionorder salesorder batch lot bestellung
auftragsnummer auftragsnr commande ordre pedido orden ordem ordine заказ 订单 工单"""
_PRODUCT = """item part article sku material recipe model produkt artikel teil produit producto
produto articulo prodotto articolo изделие продукт 产品"""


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
        ColumnSpec("stage", "The stage.", STAGE_WORDS, True, names_from=NAMES_OF_STAGES),
        ColumnSpec(
            "machine",
            "The machine that can do it, or several with commas between. Blank: all.",
            f"{words.MACHINE} mc eligiblemachines allowedmachines",
            names_from=NAMES_OF_MACHINES,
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
        ColumnSpec("setup", "Time before each order, whatever ran before.", SETUP_WORDS),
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
        ColumnSpec("stage", "The stage's name.", f"{STAGE_WORDS} name", True),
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
        ColumnSpec(
            "setup", "Time before every order, unless Routings says.", SETUP_WORDS, is_rare=True
        ),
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
        ColumnSpec(
            "stage", "The stage at which it works.", STAGE_WORDS, True, names_from=NAMES_OF_STAGES
        ),
        ColumnSpec(
            "set up for",
            "The family that it last ran. Blank: its first order needs no changeover.",
            "lastfamily currentfamily initialfamily lastproduct currentsetup initialsetup",
        ),
        ColumnSpec(
            "setup", "Time before every order, unless Routings says.", SETUP_WORDS, is_rare=True
        ),
        ColumnSpec("time for all", "Its time for any order, unless Routings says.", is_rare=True),
    ),
)
