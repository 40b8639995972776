"""A survey of each sheet of an `.ods` file."""

from zipfile import ZipFile

from nashcore_cli.elections.inputs.tables.workbooks.survey import Survey, walk

_HIDDEN = ("collapse", "filter")


class _Content:
    """A row, a column or a cell may say that it stands for many equal ones, so each has a range."""

    def __init__(self) -> None:
        self.surveys: dict[str, Survey] = {}
        self.survey = Survey()
        self.rows = self.columns = self.declared = range(0)

    def start(self, name: str, prefixed: dict[str, str]) -> None:
        found = {key.rpartition(":")[2]: value for key, value in prefixed.items()}

        def following(last: range, what: str) -> range:
            return range(last.stop, last.stop + int(found.get(f"number-{what}-repeated", 1)))

        if name == "table":
            self.survey = self.surveys[found.get("name", "")] = Survey()
            self.rows = self.declared = range(0)
        elif name == "table-column":
            self.declared = following(self.declared, "columns")
            self.survey.hidden_columns += [self.declared] * (found.get("visibility") in _HIDDEN)
        elif name == "table-row":
            self.rows, self.columns = following(self.rows, "rows"), range(0)
            self.survey.hidden_rows += [self.rows] * (found.get("visibility") in _HIDDEN)
        elif name in ("table-cell", "covered-table-cell"):
            self.columns = following(self.columns, "columns")
            self.cell(found)
        elif name == "p" and self.rows and self.columns:
            if self.survey.uncalculated[-1:] == [(self.rows.start, self.columns.start)]:
                self.survey.uncalculated.pop()  # its result is a text, perhaps an empty one
            self.survey.include(self.rows[-1], self.columns[-1])

    def cell(self, found: dict[str, str]) -> None:
        top, left = self.rows.start, self.columns.start
        if "value-type" in found or "formula" in found or any(key.endswith("value") for key in found):
            self.survey.include(self.rows[-1], self.columns[-1])
        valued = any(key.endswith("value") for key in found) or found.get("value-type") in ("string", "error")
        if "formula" in found and not valued:
            self.survey.uncalculated.append((top, left))
        if found.get("value-type") == "error":
            self.survey.errors[top, left] = "#N/A"
        height, width = (int(found.get(f"number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if height * width > 1:
            self.survey.merged.append((range(top, top + height), range(left, left + width)))


def survey(archive: ZipFile) -> dict[str, Survey]:
    content = _Content()
    walk(archive.open("content.xml"), content.start)
    return content.surveys
