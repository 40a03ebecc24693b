"""Units of time, and the words for them."""

from flowshop.io._names import tokens

SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}

_WORDS = {
    "seconds": "s sec secs second seconds sek sekunden secondes segundos secondi seg сек 秒 초",
    "minutes": "min mins minute minutes minuten minutos minuti мин минуты minuto 分 分钟 分鐘 분",
    "hours": "h hr hrs hour hours std stunden heures horas ore uur stunde heure hora godz "
    "ч час часы 小时 小時 时",
    "days": "d day days tage jours dias giorni дни 天",
}
UNITS = {"".join(tokens(word)): unit for unit, words in _WORDS.items() for word in words.split()}
"""The unit that each word stands for."""


def unit_named(word: str) -> str | None:
    return UNITS.get("".join(tokens(word)))
