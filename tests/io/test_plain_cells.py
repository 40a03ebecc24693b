"""The survey in bulk finds what the parser alone does."""

import io
import random
import zipfile
from datetime import datetime, timedelta

import pytest
import xlsxwriter

from flowshop.io._sources.survey import xlsx


@pytest.mark.parametrize("seed", range(5))
def test_both_ways_give_one_survey(seed, monkeypatch):
    rng, file = random.Random(seed), io.BytesIO()
    values = [1, 2.5, -3, 1e30, "a", "longer", "=1/0", True, datetime(2027, 3, 1), timedelta(0.3)]
    with xlsxwriter.Workbook(file) as book:
        styles = [None, *(book.add_format({"num_format": f}) for f in ("0.0", "h:mm", "[h]:mm"))]
        for sheet in (book.add_worksheet(), book.add_worksheet()):
            for _ in range(200):
                at = rng.randrange(120), rng.randrange(40)
                sheet.write(*at, rng.choice(values), rng.choice(styles))
    taken, shorten = [], xlsx._Xlsx.shorten

    def counting(walker, xml):
        taken.append(len(xml) - len(rest := shorten(walker, xml)))
        return rest

    with zipfile.ZipFile(file) as archive:
        monkeypatch.setattr(xlsx._Xlsx, "shorten", counting)
        fast = xlsx.survey(archive, list)
        monkeypatch.setattr(xlsx._Xlsx, "shorten", lambda _, xml: xml)
        assert fast == xlsx.survey(archive, list)
    assert min(taken) > 0
