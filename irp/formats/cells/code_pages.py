"""A file does not say which code page it is in, so its words have to tell."""

import re

from irp.model import InputError

CODE_PAGES = {
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1252": "Western European",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp936": "Simplified Chinese",
    "cp949": "Korean",
    "cp950": "Traditional Chinese",
    "cp850": "DOS",
    "mac_roman": "Old Mac",
}

# What other code pages look like when read as Western European: symbols within words, and runs of accented letters.
_SYMBOL = "[£¥¹³¼¾¿¯±¶‚ƒ„†‡ˆ‰‹›˜¤¦¨¬¸]"
_GARBLED = re.compile(rf"\ufffd|[À-ÿ]{{4}}|[A-Za-zÀ-ÿ]{_SYMBOL}[A-Za-zÀ-ÿ]|[£¥¯ˆƒ‚][a-zà-ÿ]|[a-z][ŽŸŠ¹¥]|Ã[\xa0-¿]")
_UTF8_LETTER = rb"[\xc3-\xc5][\x80-\xbf]"
_JAPANESE = "[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff9f]"


def likeliest_code_page(data: bytes) -> str:
    """The commonest, unless it garbles the words."""
    western = data.decode("cp1252", errors="replace")
    if _is_japanese(data):
        return "cp932"
    if _is_turkish(western):
        return "cp1254"
    if not _GARBLED.search(western):
        return "cp1252"
    if re.search(_UTF8_LETTER, data) and data.decode(errors="replace").count("\ufffd") <= 2:
        raise InputError("The file mixes UTF-8 with another encoding, so save it again as UTF-8.")

    from charset_normalizer import from_bytes

    words = b" ".join(word for word in re.split(rb"[\s\d,;]+", data[:200_000]) if not word.isascii())
    if match := from_bytes(words, cp_isolation=list(CODE_PAGES), threshold=0.5).best():
        return match.encoding
    raise InputError("The file is in a text encoding that could not be recognised.", "encoding")


def _is_turkish(western: str) -> bool:
    """Its own letters show as Icelandic ones, but without the accents that Icelandic is full of."""
    letters = set(re.findall(r"[^\x00-\xbf]", western)) - set("’‘“”–—…€")
    return bool(letters & set("ðþýÐÞÝ")) and letters <= set("ðþýÐÞÝçöüÇÖÜâîûÂÎÛ")


def _is_japanese(data: bytes) -> bool:
    """Kana and the common kanji start with a byte that other code pages keep for rare signs."""
    try:
        text = data.decode("cp932")
    except UnicodeError:
        return False
    foreign = re.findall(r"[^\x00-\x7f]", text[:100_000])
    common = sum(letter.encode("cp932")[0] < 0xA0 for letter in foreign if re.fullmatch(_JAPANESE, letter))
    return common > 0.7 * len(foreign) and re.search(rf"(?<![A-Za-z]){_JAPANESE}{{2}}", text) is not None
