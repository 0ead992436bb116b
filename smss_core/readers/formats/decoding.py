"""Bytes become text, in this one place."""

import codecs
import re

from smss_core.errors import InputError
from smss_core.readers.files import File
from smss_core.readers.table import NoTableError, places

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256"]
CODE_PAGES += ["gb18030", "big5", "cp932", "cp949"]
# With fewer bytes outside ASCII than this, code pages cannot be told apart.
ENOUGH_EVIDENCE = 200
SAMPLE = 200_000
STRAY_BYTE = re.compile("[\udc80-\udcff]")
CUT_LETTER = "unexpected end of data"
# What ř, č, ě, ů, ć, ł, ą, ś and ż look like in cp1252, in places where no Western word has those signs.
CENTRAL = re.compile(
    r"[aeiou]ø|ø[aeiouáí]|è[aiouáí]|[a-z][ìù][a-z]|[a-z]iæ\b|[a-z][³¹¿\ufffd][a-z]|[£ÈØ][aiou][a-z]|œ[cælmnw]"
)
WESTERN = re.compile(r"[À-ÿŠšŽžŒœŸ\xa0¡¿«»°µ±²³´·©®™€£§ªº½–—‘’‚“”„…•]{1,3}")


def decode(file: File, encoding: str | None = None) -> tuple[str, list[str]]:
    """A file's text, with plain line ends and no code fence, and a note if the encoding was a guess.

    >>> decode(File("a.csv", "Zoë\\r\\n".encode("utf-16")))
    ('Zoë\\n', [])
    """
    encoding = encoding or _marked(file.data)
    text, notes = (_strictly(file, encoding), []) if encoding else _detected(file)
    text = text.removeprefix("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text[:100].lstrip().startswith("```"):
        text = re.sub(r"(?m)^ *```\w* *$", "", text)
    return text.replace("\x00", ""), notes


def _marked(data: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for encoding, high, low in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high.count(0) > 0.6 * len(high) and low.count(0) <= 0.02 * len(low):
            return encoding
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", head)
    return declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None


def _strictly(file: File, encoding: str) -> str:
    try:
        # These decode text by other rules than a file's, and one of them in quadratic time.
        if re.search("punycode|idna|utf-7|escape|undefined", codecs.lookup(encoding).name):
            raise LookupError(encoding)
        return file.data.decode(encoding)
    except UnicodeDecodeError as error:
        line = file.data.count(b"\n", 0, error.start) + 1
        problem = f'Line {line} of "{file.name}" is not in the encoding {encoding}'
    except (LookupError, ValueError):
        problem = f'"{file.name}" is said to be in "{encoding}", which is no known encoding'
    raise InputError(
        f'{problem}. Save the file as UTF-8, or name its encoding (--encoding), such as "cp1252".'
    )


def _detected(file: File) -> tuple[str, list[str]]:
    head = file.data[:4096]
    if len(re.findall(rb"[\x00-\x08\x0e-\x1a]", head)) > 4 + 0.05 * len(head):
        raise NoTableError(f'"{file.name}" is not text, nor any format that can be read. Save it as CSV.')
    try:
        return file.data.decode("utf-8"), []
    except UnicodeDecodeError as error:
        if error.reason == CUT_LETTER and not file.data[: error.start].isascii():
            return file.data[: error.start].decode("utf-8"), []
        start = file.data.rfind(b"\n", 0, error.start) + 1
    line = file.data.count(b"\n", 0, start) + 1
    text, how = _legacy(file, line, start)
    example = text.split("\n", line)[line - 1].strip()[:60]
    advice = "If that is wrong, save the file as UTF-8 or name its encoding."
    return text, [f'"{file.name}" is not UTF-8. It was read as {how}: line {line} is "{example}". {advice}']


def _legacy(file: File, line: int, start: int) -> tuple[str, str]:
    mixed = file.data.decode("utf-8", "surrogateescape")
    sample = file.data[start : start + SAMPLE]
    sample = sample[: sample.rfind(b"\n") + 1] if len(sample) == SAMPLE else sample
    strays = STRAY_BYTE.subn("", mixed)[1]
    if strays <= len(mixed) - len(mixed.encode("ascii", "ignore")) - strays:
        repaired = STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), mixed)
        return repaired, "UTF-8 with stray cp1252 letters"
    if _is_central(sample.decode("cp1252", "replace")):
        return file.data.decode("cp1250", "replace"), "cp1250 (Central European)"
    if _is_western(sample.decode("cp1252", "replace")):
        return file.data.decode("cp1252", "replace"), "cp1252 (Western European)"
    from charset_normalizer import from_bytes

    candidates = [match.encoding for match in from_bytes(sample, cp_isolation=CODE_PAGES)]
    if candidates and sum(byte > 127 for byte in sample) >= ENOUGH_EVIDENCE:
        return _strictly(file, candidates[0]), candidates[0]
    if garbled := _stray_lines(file.data):
        return file.data.decode("cp1252", "replace"), f"cp1252, which may garble {places(garbled)}"
    raise InputError(
        f'Which encoding does "{file.name}" have? Line {line} is not UTF-8, and has too little text '
        'to tell. Save the file as UTF-8, or name its encoding (--encoding), such as "cp1251" or "gbk".'
    )


def _stray_lines(data: bytes) -> list[int]:
    """The lines with bytes outside ASCII, if those are rare or lie within words of plain letters."""
    lines = [number for number, line in enumerate(data.split(b"\n"), 1) if not line.isascii()]
    runs = re.findall(rb"([A-Za-z]?)[\x80-\xff]+([A-Za-z]?)", data)
    within = sum(any(run) for run in runs) > 0.8 * len(runs)
    return lines if within or len(lines) < 0.02 * data.count(b"\n") else []


def _is_central(text: str) -> bool:
    """Whether a text that was read as cp1252 is in a Central European language."""
    accented = {word for word in re.findall(r"[^\s,;|\"]+", text) if not word.isascii()}
    return sum(bool(CENTRAL.search(word)) for word in accented) >= max(2, 0.15 * len(accented))


def _is_western(text: str) -> bool:
    """Western text has its accents scattered among plain letters; other scripts come in runs."""
    runs = re.findall(r"[^\x00-\x7f]+", text)
    odd = sum(not WESTERN.fullmatch(run) for run in runs)
    bare = len(re.findall(r"(?<![A-Za-z])[À-ÿ]{2,}(?![A-Za-zÀ-ÿ])", text))
    return odd + bare <= 0.02 * len(runs)
