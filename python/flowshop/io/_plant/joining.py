"""Read the main tables together: Orders, Routings, Stages and Machines."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from flowshop._model.instance import Instance
from flowshop.errors import InputError
from flowshop.io._layouts.foot import without_foot
from flowshop.io._named_tables import Floats
from flowshop.io._names import option
from flowshop.io._options import Options
from flowshop.io._plant import routings as sheet_routings
from flowshop.io._plant import stage_columns, work
from flowshop.io._plant.book import Book
from flowshop.io._plant.columns import MACHINES, ORDERS, ROUTINGS, STAGES
from flowshop.io._plant.implied_stages import infer_stages, stages_in_order
from flowshop.io._plant.line import Line, check_counts, read_machines, read_stages
from flowshop.io._plant.names import Names
from flowshop.io._plant.orders import Orders, one_spelling, read_orders
from flowshop.io._plant.overview import only_table
from flowshop.io._plant.seam import Plant
from flowshop.io._plant.settings import Settings
from flowshop.io._plant.table import PlantTable


class MainTables:
    """Reads the main tables. Where one is broken, it goes on with what the others say."""

    def __init__(self, book: Book, settings: Settings, options: Options) -> None:
        self.book, self.settings, self.options = book, settings, options
        self.line = Line(Names("stage", "Stages", ()))
        self.orders = Orders([], [], [], {})
        self.times: Floats = np.zeros((0, 0))
        self.family_of: dict[str, str] = {}
        """For each product that Routings has."""
        self.has_families = False

    def plant(self) -> Plant:
        orders = self._orders_table()
        stages, machines = only_table(self.book, STAGES), only_table(self.book, MACHINES)
        routings = self._routings_table(machines)
        if routings or (self.book.pages(ROUTINGS) and self.book.context.mistakes) or not orders:
            families = self._with_routings(orders, routings, stages, machines)
        else:
            families = self._with_columns(orders, stages, machines)
        if stages:
            check_counts(stages, self.line)
        self.has_families = any(family is not None for family in families)
        jobs = [name or "" for name in self.orders.names]
        spelled = one_spelling([*families, *self.family_of.values()], self.settings.match_case)
        of_jobs = [job if f is None else f for job, f in zip(jobs, spelled, strict=False)]
        known = Names("family", "Orders", [*of_jobs, *spelled])
        self._spell_last_families(known)
        named = Names("machine", "Machines", self.line.stage_of)
        order_names = Names("order", "Orders", self.orders.names)
        line = self.line
        last_run = [name for own in line.of_machine.values() if (name := own.get("set_up_for"))]
        return Plant(line.stages, named, line.stage_of, order_names, known, of_jobs, last_run)

    def _orders_table(self) -> PlantTable | None:
        """Open Orders. Its columns are not checked yet, as they may be stages."""
        context, page = self.book.context, self.book.pages(ORDERS)[0]
        known = len(context.mistakes)
        if (table := page.open(ORDERS, context)) is None:
            if len(context.mistakes) == known and not self.settings.is_written:
                context.mistakes.append(f"{page.place}: holds no order; add a row for each")
            return None
        if not self.settings.is_written:
            table = PlantTable(
                page.place, without_foot(table.table), ORDERS, context, table.is_frame
            )
        for title, name in (("order", "job_column"), ("weight", "weight_column")):
            if wanted := getattr(self.options, name):
                table.use(title, table.table.column(wanted, name))
        if not table.has("order") and table.has("product") and table.columns["product"].is_distinct:
            table.use("order", table.columns["product"])
        return table

    def _routings_table(self, machines: PlantTable | None) -> PlantTable | None:
        pages = self.book.pages(ROUTINGS)
        if not (table := pages[0].open(ROUTINGS, self.book.context) if pages else None):
            return None
        named = table.columns.get("machine")
        if machines and named and all(named.cells) and not table.has("stage"):
            infer_stages(table, machines)
        return table if table.check_columns() else None

    def _with_routings(
        self,
        orders: PlantTable | None,
        table: PlantTable | None,
        stages: PlantTable | None,
        machines: PlantTable | None,
    ) -> list[str | None]:
        """Return each order's family."""
        context, options = self.book.context, self.options
        for name in ("stage_columns", "type_column", "dedicated_stage", "rows"):
            if getattr(options, name) is not None:
                raise InputError(f"has its times in Routings; leave out {option(name)}")
        if table and not context.unit and table.unit("time") and not self.settings.is_written:
            context.take_unit(table.unit("time"), f"the times in {table.place}")
        if orders and not orders.check_columns():
            orders = None
        if orders:
            self.orders = read_orders(orders, self.settings)
        known = Names("order", "Orders", self.orders.names)
        owners = sheet_routings.read_owners(table, known) if table else []
        if stages:
            self.line = read_stages(stages, self.settings.is_written)
        elif table:
            self.line = Line(stages_in_order(table, owners))
        named = read_machines(machines, self.line) if machines else None
        self.times = np.zeros((0, len(self.line.stages)))
        if table is None:
            return self._families(self.orders.products, {})
        routings = sheet_routings.read_routings(table, owners, self.line, named)
        products = (owner for owner in dict.fromkeys(owners) if owner and owner[0] == "product")
        self.family_of = {owner[1]: routings.families.get(owner, owner[1]) for owner in products}
        if orders is None:
            return []
        ordered = work.products_of(orders, self.orders, routings)
        self.times = work.add_work(
            (orders, table), self.orders, ordered, routings, self.line, self.settings
        )
        return self._families(ordered, routings.families)

    def _with_columns(
        self, orders: PlantTable, stages: PlantTable | None, machines: PlantTable | None
    ) -> list[str | None]:
        """Return each order's family."""
        context = self.book.context
        listed = Names("stage", "Stages", stages.names("stage") if stages else ())
        options = replace(self.options, zero_skips=False if self.settings.zero_visits else None)
        shop = stage_columns.single_table(orders, listed, options)
        if shop and shop.unit and not context.unit:
            context.take_unit(shop.unit, f"the times in {orders.place}")
        if stage_columns.has_row_per_order(orders):
            self.orders = read_orders(orders, self.settings)
        if shop and list(shop.jobs) != self.orders.names and not context.mistakes:
            self.orders = _orders_of_shop(shop, self.orders)
        titles = (column.title for column in orders.unused() if column.is_numeric)
        own = Names("stage", "Orders", shop.stages if shop else titles)
        self.line = read_stages(stages, self.settings.is_written) if stages else Line(own)
        if machines:
            read_machines(machines, self.line)
        if shop:
            self.times = stage_columns.add_columns(orders, shop, self.line, stages is not None)
        return self._families(self.orders.products, {})

    def _families(
        self, products: Sequence[str | None], routed: dict[sheet_routings.Owner, str]
    ) -> list[str | None]:
        """An order's own family, or that in Routings, or its product."""
        orders, families = self.orders, []
        for k, (order, product) in enumerate(zip(orders.names, products, strict=True)):
            choices = (
                orders.families[k],
                routed.get(("order", order or "")),
                routed.get(("product", product or "")),
                None if orders.products[k] is None else product,
                orders.products[k],
            )
            families.append(next((name for name in choices if name is not None), None))
        return families

    def _spell_last_families(self, families: Names) -> None:
        """A machine may be set up for a family, for a product's, or for one that no order has."""
        products = Names("product", "Routings", self.family_of)
        for arguments in self.line.of_machine.values():
            if (name := arguments.get("set_up_for")) and not self.settings.match_case:
                product = None if families.get(name) else products.get(name)
                name = self.family_of[product] if product else name
                arguments["set_up_for"] = families.get(name) or name


def _orders_of_shop(shop: Instance, orders: Orders) -> Orders:
    """The orders that the single table's passes found, which may be fewer than its rows."""
    blanks = [None] * shop.num_jobs
    if not orders.names:
        terms = {name: shop._values[name] for name in ("release", "due", "weights")}
        return Orders(shop.jobs, blanks, shop.families or blanks, terms)
    row_of = {name: row for row, name in enumerate(orders.names)}
    rows = [row_of[job] for job in shop.jobs]
    products, families = (
        [cells[row] for row in rows] for cells in (orders.products, orders.families)
    )
    terms = {name: [cells[row] for row in rows] for name, cells in orders.terms.items()}
    return Orders(shop.jobs, products, families, terms)
