"""What a student may be called on a board, and when two names could be taken for each other."""

import re
import unicodedata
from functools import lru_cache

from irp.model import InputError

LONGEST_NAME = 30

_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in Persian and other scripts
_BLANKS = re.compile("[\u115f\u1160\u3164\uffa0\u2800]")  # letters and signs that show nothing
_ACCENTS = re.compile("[\u0300-\u036f\u17b4\u17b5\u180b-\u180f\ufe00-\ufe0f\U000e0100-\U000e01ef]")  # or unseen marks

# Each Latin letter, and the digits and the Cyrillic, Greek and other letters that look like it or its capital.
_LOOK_ALIKES = {
    "a": "АаΑαɑ", "b": "ВΒЬ", "c": "Сс", "d": "ԁĐđ", "e": "ЕеΕ", "g": "ɡ", "h": "НΗҺһ", "i": "іιı", "j": "Јј",
    "k": "КкΚκ", "l": "I1|ІӀӏΙŁł", "m": "МΜ", "n": "Νп", "o": "0ОоΟοØøօ", "p": "РрΡρ", "q": "Ԛԛ", "s": "Ѕѕ",
    "t": "ТΤ", "u": "υս", "v": "ν", "w": "Ԝԝ", "x": "ХхΧχ", "y": "УуҮΥγ", "z": "Ζ",
}  # fmt: skip
_AS_LATIN = str.maketrans({other: latin for latin, others in _LOOK_ALIKES.items() for other in others})


def checked_name(text: str) -> str:
    """On one line, and without the marks that would hide it or turn the board's text round."""
    spaced = " ".join(_BLANKS.sub(" ", unicodedata.normalize("NFC", text[: 10 * LONGEST_NAME])).split())
    name = " ".join("".join(each for each in spaced if each.isprintable() or each in _JOINERS).split())
    if len(name) > LONGEST_NAME:
        raise InputError(f"A name may have at most {LONGEST_NAME} characters.", "name")
    if not any(each.isalnum() for each in name):
        raise InputError("A name needs a letter or a digit.", "name")
    return name


def are_alike(name: str, other: str) -> bool:
    """They differ only in case, accents, spaces and punctuation, or in letters that look the same."""
    return not _forms(name).isdisjoint(_forms(other))


@lru_cache(maxsize=4096)
def _forms(name: str) -> frozenset[str]:
    """As it is spelt, and as it looks: a capital I may be an i or an l."""
    plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", name))
    forms = (plain, plain.translate(_AS_LATIN), plain.casefold().translate(_AS_LATIN))
    letters = ("".join(each for each in form.casefold() if unicodedata.category(each)[0] in "LMN") for form in forms)
    return frozenset(form.replace("rn", "m") for form in letters)
