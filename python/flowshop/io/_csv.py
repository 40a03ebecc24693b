"""Write a generated shop as the plain table: a row per job, a column per stage, and a type."""

import csv
import io

from flowshop._model.instance import Instance


def plain_table(instance: Instance) -> str:
    header, columns = ["job", *instance.stages], [instance.jobs, *instance.times.T.tolist()]
    if instance.dedicated:
        header.append("type")
        columns.append(instance.dedicated[instance.num_stages - 1])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *zip(*columns, strict=True)])
    return text.getvalue()
