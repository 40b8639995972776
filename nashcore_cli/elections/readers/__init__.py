"""Election files. `read_election` picks the reader by the file's ending, or else by its content."""

import re
from dataclasses import replace
from os import PathLike
from pathlib import Path

from nashcore_cli.elections.model import Election, quoted
from nashcore_cli.elections.readers.pabulib import read_pabulib
from nashcore_cli.elections.readers.preflib import read_preflib
from nashcore_cli.elections.readers.table import read_table
from nashcore_cli.elections.readers.text import decode, read_bytes
from nashcore_cli.errors import BadInput

FORMATS = ("pb", "cat", "yaml", "matrix", "lists")
_ENDINGS = {".pb": "pb", ".cat": "cat", ".yaml": "yaml", ".yml": "yaml"}
_SIGNS = {
    "pb": r"(?im)^\W{0,9}meta\W{0,99}\n\W{0,99}key\W{1,9}value",
    "cat": r"(?im)^# ?number alternatives ?:",
    "yaml": r"(?m)^profile ?:",
}


def _format(path: Path, text: str) -> str | None:
    """None stands for a plain table of either layout."""
    ending = path.suffix.lower()
    found = _ENDINGS.get(ending) or next(
        (f for f, sign in _SIGNS.items() if re.search(sign, text[:9999])), None
    )
    if found is None and ending not in (".csv", ".tsv", ".txt"):
        raise BadInput(f"{path}: not a .pb, .cat, .abc.yaml, .csv, .tsv or .txt file; give --format")
    return found


def read_election(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    categories: int | None = None,
) -> Election:
    """Read a Pabulib, PrefLib or abcvoting file, or a plain table. Raises BadInput, naming the line."""
    options = {"format": format, "encoding": encoding, "separator": separator, "categories": categories}
    path, source = Path(path), str(path)
    if format not in (None, *FORMATS):
        raise BadInput(f"{source}: the format {quoted(format)} is not one of {', '.join(FORMATS)}")
    separator = {"tab": "\t", "\\t": "\t", "space": " "}.get(separator or "", separator)
    if separator is not None and (len(separator) != 1 or separator in '"\r\n\0'):
        raise BadInput(f"{source}: the separator {quoted(separator)} is not one character, tab or space")
    text = decode(read_bytes(path), source, encoding)
    format = format or _format(path, text)
    if categories is not None and format != "cat":
        raise BadInput(f"{source}: --categories applies to PrefLib .cat files only")
    if format == "pb":
        election = read_pabulib(text, source, separator)
    elif format == "cat":
        election = read_preflib(text, source, categories)
    elif format == "yaml":
        from nashcore_cli.elections.readers.abcvoting import read_abcvoting

        election = read_abcvoting(text, source)
    else:
        election = read_table(text, source, format, separator)
    return replace(election, reading=tuple((key, value) for key, value in options.items() if value))
