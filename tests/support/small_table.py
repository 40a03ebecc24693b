"""A small made-up table, its shop, and ways to read text as a file."""

import io

import flowshop as fs
from flowshop.io._read import read_described

PLAIN = "job,mould,fill,label,type\nA,12,7,15,local\nB,4,18,23,export\nC,90,5,8,local\n"
TIMES = [[12, 7, 15], [4, 18, 23], [90, 5, 8]]
SHOP = fs.Instance(
    TIMES,
    dedicated={2: ["local", "export", "local"]},
    jobs=["A", "B", "C"],
    stages=["mould", "fill", "label"],
    name="input",
)


def described(text, **options):
    shop, lines = read_described(
        io.BytesIO(text if isinstance(text, bytes) else text.encode()), **options
    )
    return shop, "\n".join(map(str, lines))


def read(text, **options):
    return described(text, **options)[0]
