"""Which code page wrote some text. A few labels cannot settle it, so the rivals are shown too."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..messages import Note, Remedy
from .wording import listed, quoted

CODE_PAGES = {
    "cp1252": "Western (Windows)", "mac_roman": "Western (Mac)", "cp850": "Western (DOS)",
    "cp1250": "Central European", "cp1251": "Cyrillic", "koi8_r": "Cyrillic (KOI8)", "cp866": "Cyrillic (DOS)",
    "cp1253": "Greek", "cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "cp1257": "Baltic",
    "cp874": "Thai", "cp932": "Japanese", "euc_jp": "Japanese (EUC)", "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese", "cp949": "Korean",
}  # fmt: skip
_IN_CHARDET = {name: name for name in CODE_PAGES} | {"euc_jp": "euc_jis_2004", "big5": "big5hkscs"}
_PRIOR = {"cp1252": 4, "cp1251": 1.5, "gb18030": 1.5, "cp932": 1.5} | dict.fromkeys(
    ("cp850", "koi8_r", "cp866", "cp1257", "euc_jp", "mac_roman"), 0.5
)
"""Rough odds of meeting a code page, against 1 for the rest."""
_LEAST_CONFIDENCE = 0.02
_EVERYDAY = {
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "big5": rb"[\xa1\xa2\xa4-\xc6].",
    "cp932": rb"[\x81-\x83\x87-\x98].",
    "euc_jp": rb"[\xa1\xa3-\xa5\xb0-\xcf].",
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
}
"""The East Asian standards each keep their punctuation and everyday characters in rows of their own."""
_USUAL_SIGNS = "€£°±µ²³¼½¾–—‘’“”„«»…×§\xa0¿¡ºª№®،"
_RARE_LETTERS = "ðþÿƒˆˇ"
# Not compiled here, which would slow every import for the few files that need it.
_MISPLACED = r"""(?x)
    [^\W\d][£°±²³¼½¾§«„“¿¡ºª№®][^\W\d] | \d[¿¡]  # a sign inside a word
    | [À-ɏ]{4} | \b[À-ɏ]{2,3}\b | ^[À-ɏ]$  # accents with no plain letter among them
    | [A-Z][À-ÞŠŽŒ][a-z]  # a second capital
    | [A-Za-z][Ͱ-๛] | [Ͱ-๛][A-Za-z]  # two alphabets in a word
    | [a-z][⺀-힣] | [⺀-힣][a-z]
    | [ςךםןףץ][^\W\d] | \b[ьъыЬЪЫ]  # a letter that only ends words, or never starts one
    """
_MOST_ODDNESS = 0.1
_RIVAL_SHARE = 0.1
_MOST_READINGS = 5
_MOST_WORDS = 400
_LETTERS_JUDGED = 40
_WORDS_SHOWN = 3


class Reading(NamedTuple):
    encoding: str
    words: tuple[str, ...]


def likely_readings(cells: Iterable[bytes]) -> list[Reading]:
    """The different ways to read cells that are not ASCII, best first. There is always at least one."""
    words = list(dict.fromkeys(cells))[:_MOST_WORDS]
    readings = {name: read for name in CODE_PAGES if (read := _decoded(words, name))}
    confidence = _confidence(words)
    oddness = {name: _oddness(read, name) for name, read in readings.items()}
    odds = {name: _PRIOR.get(name, 1) * (confidence[name] + _LEAST_CONFIDENCE) for name in readings}
    sensible = [name for name in readings if oddness[name] <= min(oddness.values()) + _MOST_ODDNESS]
    ranked = sorted(sensible, key=lambda name: -odds[name])
    # What chardet favours is offered even if it looks odd, since a label can be odd.
    offered = [name for name in ranked if odds[name] >= _RIVAL_SHARE * odds[ranked[0]]]
    offered.append(max(readings, key=odds.__getitem__))
    different: dict[tuple[str, ...], str] = {}
    for name in offered:
        different.setdefault(readings[name], name)
    return [Reading(name, read) for read, name in different.items()][:_MOST_READINGS]


def guess_note(readings: Sequence[Reading], opening: str = "The file does not state its encoding") -> Note:
    """A caution with a remedy for each reading, the one in use first."""
    used, *rivals = readings
    # The words that tell the readings apart come first.
    places = sorted(range(len(used.words)), key=lambda at: -len({reading.words[at] for reading in readings}))

    def shown(reading: Reading, most: int = _WORDS_SHOWN) -> str:
        return ", ".join(quoted(reading.words[at].strip(), 20) for at in places[:most])

    others = listed((f"{shown(rival, 1)} ({rival.encoding})" for rival in rivals), joint="or")
    text = f"{opening}, and was read as {used.encoding}. If {shown(used, 1)} is misspelt, choose another encoding"
    remedies = tuple(
        Remedy(f"{CODE_PAGES[reading.encoding]}: {shown(reading)}", (("encoding", reading.encoding),))
        for reading in readings
    )
    return Note(f"{text}: it could be {others}." if rivals else f"{text}.", caution=True, remedies=remedies)


def _decoded(words: list[bytes], encoding: str) -> tuple[str, ...]:
    try:
        return tuple(word.decode(encoding) for word in words)
    except UnicodeError:
        return ()


def _confidence(words: list[bytes]) -> dict[str, float]:
    import chardet

    text = b" ".join(words).translate(None, bytes(range(32)))
    found = chardet.detect_all(text, ignore_threshold=True, include_encodings=_IN_CHARDET.values())
    by_codec = {codecs.lookup(one["encoding"]).name: one["confidence"] for one in found if one["encoding"]}
    return {
        name: max(by_codec.get(codecs.lookup(codec).name, 0.0) for codec in (name, theirs))
        for name, theirs in _IN_CHARDET.items()
    }


def _oddness(words: Sequence[str], encoding: str) -> float:
    """The share of words that no one would write. chardet's statistics need more text than a few labels give."""

    def is_usual(letter: str) -> bool:
        if encoding in _EVERYDAY:
            return bool(re.fullmatch(_EVERYDAY[encoding], letter.encode(encoding, "replace"), re.DOTALL))
        return letter in _USUAL_SIGNS or (unicodedata.category(letter)[0] in "LM" and letter not in _RARE_LETTERS)

    def is_odd(word: str) -> bool:
        capital_inside = any(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(word))
        misplaced = re.search(_MISPLACED, word) is not None
        return capital_inside or misplaced or not all(it.isascii() or is_usual(it) for it in word)

    return sum(is_odd(word[:_LETTERS_JUDGED]) for word in words) / max(len(words), 1)
