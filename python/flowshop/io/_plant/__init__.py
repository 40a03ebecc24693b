"""A plant's tables, joined by name: orders, routings, stages, machines and their rules.

`columns` declares every sheet and column once, for the reader, the writer and the template.

Reading: `book` holds the sheets of a workbook, a folder or a dict of frames, and opens each as a
`PlantTable` (`table`), which converts cells with `context` and looks names up with `names`. Nothing
raises at a bad cell: it is recorded in `Context`, the value is None, and reading goes on, so that
one run reports every mistake. `read` goes through `settings`, the main tables (`joining`) and the
rules, and builds the shop.

Writing: `rows` turns a shop into rows by sheet. `report` makes a workbook of those.

`rules` reads and writes the sheets Changeovers, Shifts and Downtime.
"""
