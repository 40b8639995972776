"""Bytes to text, and text to rows of cells: the one place that knows how people save files."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path

from nashcore_cli.elections.inputs.doubt import Doubt
from nashcore_cli.elections.model import quoted
from nashcore_cli.errors import BadInput
from nashcore_cli.phrases import option

MAX_BYTES = 256 << 20
SEPARATORS = ";\t,|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp932", "gb18030")
# A run of accents, a capital or a sign inside a word, two scripts in one word, or half-width kana.
_MISDECODED = re.compile(
    r"[À-ſ]{4}|[a-zß-ÿа-я][À-ÞА-ЯŒŽŠŸ¡-¿‚-„†-›]|[A-Za-z][Ѐ-ӿ぀-鿿]|[Ѐ-ӿ぀-鿿][A-Za-z]|[｡-ﾟ]|[‚„†‡‰ˆƒ]"
)

Row = tuple[int, list[str]]  # a line number, and the cells up to the last that is not empty


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise BadInput(f"{path}: not a regular file")
        if path.stat().st_size > MAX_BYTES:
            raise BadInput(f"{path}: the file is larger than the limit of {MAX_BYTES >> 20} MB")
        return path.read_bytes()
    except OSError as error:
        raise BadInput(f"{path}: cannot be read: {error.strerror}") from None
    except ValueError:  # a zero byte, or a lone surrogate
        raise BadInput(f"{quoted(str(path))} is not the path of a file") from None


def workbook_kind(data: bytes) -> str | None:
    """Return xlsx, xls or ods if the data starts as such a file does."""
    if data.startswith(b"PK\x03\x04"):
        return "ods" if b"content.xml" in data[-99_999:] and b"xl/workbook" not in data[-99_999:] else "xlsx"
    return "xls" if data.startswith(b"\xd0\xcf\x11\xe0") else None


def _encoding(data: bytes, given: str | None) -> str:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if marked or given:
        return marked or str(given)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)  # UTF-16 with no mark has a zero in most pairs
    if abs(even - odd) * 4 > len(data[:400]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _garbled(text: str) -> int:
    """Count the signs that a text was decoded with the wrong code page."""
    odd = [
        c for c in text if not c.isascii() and unicodedata.category(c)[0] not in "LP" and c not in "€£°\u00a0"
    ]
    return len(odd) + len(_MISDECODED.findall(text))


def likely_encodings(data: bytes) -> list[str]:
    """Return the code pages under which these bytes look most like words, for a user to choose from."""
    faults = {page: _garbled(data.decode(page, errors="replace")) for page in CODE_PAGES}
    return [
        page for page in sorted(faults, key=faults.__getitem__) if faults[page] <= min(faults.values()) + 1
    ][:3]


def decode(data: bytes, source: str, encoding: str | None = None) -> str:
    """The text in composed Unicode, with \\n for every line end. A code page is never guessed."""
    if workbook_kind(data) or data.startswith(b"\x1f\x8b"):
        raise BadInput(f"{source}: this is a workbook or an archive, and not a text file")
    encoding = _encoding(data, encoding)
    try:
        if codecs.lookup(encoding).name in ("idna", "punycode", "unicode-escape", "raw-unicode-escape"):
            raise LookupError
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len((data[: error.start] + b".").splitlines())
        raise Doubt(
            f"{source}:{line}: the byte 0x{data[error.start]:02x} is not {encoding}, so the file has another"
            " encoding",
            *(
                option("encoding", page)
                for page in likely_encodings(data[max(0, error.start - 999) :][:20_000])
            ),
        ) from None
    except (LookupError, ValueError):
        raise BadInput(f"{source}: {quoted(encoding)} is not a known text encoding") from None
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise BadInput(f"{source}:{line}: a zero byte, so this is not a text file")
    if not text or text.isspace():
        raise BadInput(f"{source}: the file is empty")
    return unicodedata.normalize("NFC", text.replace("\u00a0", " "))


def keyword(cell: str) -> str:
    """Return a heading in lower case, with one underscore between its words."""
    return re.sub(r"[\s_-]+", "_", cell.strip().lower())


def _mended(line: str, separator: str) -> list[str] | None:
    """The cells of a line like `5;"Night" bus;0`, if its quotes close."""
    try:
        cells = next(csv.reader([line + "\n"], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return None
    return None if "\n" in cells[-1] else cells


def rows(text: str, separator: str, source: str, lenient: Callable[[], bool] = bool) -> Iterator[Row]:
    """The rows that are not blank, with CSV quoting, and cells trimmed.

    While `lenient()` holds, a cell may go on after its closing quote.
    """
    if separator == " ":
        text = text.replace("\t", " ")
    elif '" ' in text:  # spaces after a closing quote
        text = re.sub(rf'(?m)" ++(?={re.escape(separator)}|$)', '"', text)
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8", newline="\n")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    line, split = 1, list[str]()
    while True:
        try:
            raw = next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            split = split or text.split("\n")
            mended = _mended(split[line - 1], separator) if lenient() and reader.line_num == line else None
            if mended is None:
                raise BadInput(f"{source}:{line}: a quoted cell is malformed or too long: {error}") from None
            raw = mended
        cells = list(map(str.strip, raw))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield line, cells
        line = reader.line_num + 1
