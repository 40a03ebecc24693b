"""Rank the code pages that a text might be in.

A table has a few names and no prose, which is too little for the usual detectors. On tables of
three country or language names, in 23 languages, this ranking was right 97% of the time, chardet
90% and charset-normalizer 62%.

Each reading has a cost, roughly the logarithm of how unlikely its letters are in one language. Two
readings of nearly equal cost show that the guess is weak.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import log

# Each language's letters beyond ASCII, the commonest first.
_WESTERN = ("éèàêçâôîûëïùœ", "üäöß", "óíáéñúü", "ãçáéíóêõâúô", "àèòùéì", "åäöøæé")
_CENTRAL = ("łęążóśćńź", "íáěéřýžčšůúňťďľôä", "éáöőóíüúű", "čšžćđ", "ăîşţâ")
_CYRILLIC = ("оаеинтрслквпмудяыбзьгчйшжхцюфіщэёєїъґ",)
_GREEK = ("αοιετνρσκπμλυηςάίόέγδήωύχθφώβξζψϊϋΐ",)

# A cost for how rare the page is, and its languages.
_PAGES: dict[str, tuple[float, Sequence[str]]] = {
    "cp1252": (0, _WESTERN),
    "cp1250": (4, _CENTRAL),
    "cp1254": (4, ("ıüşçğöİâ",)),
    "cp1257": (6, ("ėšųįžūąčę", "āēīšūņļžķģč", "äõüöšž")),
    "cp850": (6, _WESTERN),
    "mac_roman": (6, _WESTERN),
    "cp1251": (2, _CYRILLIC),
    "koi8_r": (5, _CYRILLIC),
    "cp866": (5, _CYRILLIC),
    "cp1253": (4, _GREEK),
    "iso8859_7": (6, _GREEK),
    "cp1255": (4, ("יוהלמרתבאשנעקדחםכפסןטגצזךףץ",)),
    "cp1256": (4, ("اليمونرتبةعدسفهكقأحجشطصىخإزضذثغءئظآؤپچکگ",)),
    "cp874": (4, ("านรอก่เ้งมัยวลดีทสิตะปบคหแพขจุูไชใื็โำ์ผถึซธศณษภฟญฉฝฐฮ๊๋ๆฤฬฎฏฑฒฆฌ",)),
    "gb18030": (2.5, ("",)),
    "big5": (3, ("",)),
    "cp949": (3, ("",)),
    "cp932": (3, ("",)),
}
# The double-byte pages keep their everyday characters together: from, to, and how many.
_EVERYDAY = {
    "gb18030": (("gb2312", 0xB0A1, 0xD7F9, 3755),),
    "big5": (("big5", 0xA440, 0xC67E, 5401),),
    "cp949": (("euc_kr", 0xB0A1, 0xC8FE, 2350),),
    "cp932": (("cp932", 0x829F, 0x8396, 170), ("cp932", 0x889F, 0x9872, 2965)),
}
_SIGNS = "\xa0°±²³µ·½¼¾«»£€§®™№ºªØ\u30fc\u3000、。\uff08\uff09\xd7\u2013\u2014\u2018\u2019“”„…"
# The costs of a sign, a letter of another language, an odd neighbour and any other character.
_SIGN, _FOREIGN, _ODD, _RARE = 6.0, 9.0, 7.0, 14.0
_ACCENT, _KNOWN_TITLE = 1.5, -15.0
_BORROWED = 3.0  # The cost of a word from another of the page's languages.
# Where Western pages have vowels, Central ones may have consonants. The neighbours tell which.
_UNSPEAKABLE = re.compile(r"[èêìòùøæ][aeiou]|^è.|[b-df-hj-np-tv-xz][čćřňđ][b-df-hj-np-tv-xz]")
_CLASH = 4.0
_MOST_WORDS = 300


def ranked(sample: bytes, is_title: Callable[[str], bool]) -> list[tuple[float, str, str]]:
    """Each different reading as its cost, its code page and its text, the likeliest first."""
    readings = []
    for page, (rarity, languages) in _PAGES.items():
        with suppress(UnicodeError):
            text = sample.decode(page)
            words = words_of(text)
            cost = _text_cost(words, page, languages)
            known = sum(map(is_title, filter(_is_telling, words)))
            readings.append((rarity + cost + _KNOWN_TITLE * known, page, text))
    best: dict[str, tuple[float, str, str]] = {}
    for reading in sorted(readings):
        best.setdefault(reading[2], reading)
    return list(best.values())


def words_of(text: str) -> list[str]:
    """The first few different words that depend on the code page."""
    words = re.findall(r"[A-Za-z\x80-\U0010ffff]{1,40}", text)
    return [word for word in dict.fromkeys(words) if not word.isascii()][:_MOST_WORDS]


def _is_telling(word: str) -> bool:
    """Whether it counts for a reading that this word is a known title."""
    # Accents are ignored in titles, so a word of accented letters alone is another script misread.
    return len(word) > 1 and word.isalpha() and (min(word) <= "z" or min(word) >= "\u0370")


def _text_cost(words: list[str], page: str, languages: Sequence[str]) -> float:
    """The cost in the language that fits best. Names of products often come from several."""
    costs = [[_word_cost(word, page, letters) for letters in languages] for word in words]
    return min(
        sum(min(cost[main], min(cost) + _BORROWED) for cost in costs)
        for main in range(len(languages))
    )


def _word_cost(word: str, page: str, letters: str) -> float:
    latin = "" < letters < "\u0370"
    cost = _CLASH * len(_UNSPEAKABLE.findall(word.lower()))
    for before, char, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
        if char.isascii():
            # A double-byte page may swallow a plain letter, so those must cost something too.
            cost += 3
        elif char in _SIGNS and char.lower() not in letters:
            within = before.isalpha() and after.isalpha() and char not in "\xa0\u2019\u30fc"
            cost += _SIGN + _ODD * within
        else:
            cost += _letter_cost(char, page, letters)
            if latin:
                cost += _ACCENT * (1 if before.isascii() else 3)
            elif any(near.isascii() and near.isalpha() for near in (before, after)):
                cost += _ODD
    cased = "".join(c for c in word if c.lower() != c.upper() and c != "ß")
    if cased and not cased.istitle():
        cost += 2 if cased.isupper() or cased.islower() else _ODD
    return cost


def _letter_cost(char: str, page: str, letters: str) -> float:
    rank = max(letters.find(char), letters.find(char.lower()))
    if rank >= 0:
        # Frequencies fall off geometrically, by a factor of about 50 over an alphabet.
        return log(len(letters) / 4 + 1) + 4 * rank / max(len(letters), 16)
    for subset, first, last, count in _EVERYDAY.get(page, ()):
        if first <= int.from_bytes(char.encode(subset, "ignore"), "big") <= last:
            return log(count)
    return _FOREIGN if letters and unicodedata.category(char)[0] in "LM" else _RARE
