"""The same rows as `.xlsx`, `.xls` and `.ods`, each written by another library than the one that reads it.

A text that starts with = is a formula that was never calculated. Rows and columns count from 0, and a merged
range is (top, bottom, left, right).
"""

import io


def xlsx(rows, merged=(), hidden_rows=(), hidden_columns=()):
    from xlsxwriter import Workbook

    with Workbook(data := io.BytesIO(), {"in_memory": True, "strings_to_urls": False}) as book:
        sheet = book.add_worksheet()
        for top, bottom, left, right in merged:
            sheet.merge_range(top, left, bottom, right, "")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        for row in hidden_rows:
            sheet.set_row(row, options={"hidden": True})
        for column in hidden_columns:
            sheet.set_column(column, column, options={"hidden": True})
    return data.getvalue()


def xls(rows, merged=(), hidden_rows=(), hidden_columns=()):
    from xlwt import Formula, Workbook

    book, data = Workbook(), io.BytesIO()
    sheet = book.add_sheet("Votes", cell_overwrite_ok=True)
    for top, bottom, left, right in merged:
        sheet.merge(top, bottom, left, right)
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            if cell is not None:
                sheet.write(number, place, Formula(cell[1:]) if str(cell).startswith("=") else cell)
    for part in (*map(sheet.row, hidden_rows), *map(sheet.col, hidden_columns)):
        part.hidden = True
    book.save(data)
    return data.getvalue()


def ods(rows, merged=(), hidden_rows=(), hidden_columns=()):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableColumn, TableRow
    from odf.text import P

    book, sheet, data = OpenDocumentSpreadsheet(), Table(name="Votes"), io.BytesIO()
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, bottom, left, right in merged}
    for place in range(max(map(len, rows))):
        sheet.addElement(TableColumn(visibility="collapse" if place in hidden_columns else "visible"))
    for number, row in enumerate(rows):
        sheet.addElement(made := TableRow(visibility="collapse" if number in hidden_rows else "visible"))
        for place, value in enumerate(row or [None]):
            height, width = spans.get((number, place), (1, 1))
            made.addElement(cell := TableCell(numberrowsspanned=height, numbercolumnsspanned=width))
            if str(value).startswith("="):
                cell.setAttribute("formula", f"of:{value}")
            elif isinstance(value, int):
                cell.setAttribute("valuetype", "float")
                cell.setAttribute("value", value)
            elif value is not None:
                cell.setAttribute("valuetype", "string")
                for line in value.split("\n"):
                    cell.addElement(P(text=line))
    book.spreadsheet.addElement(sheet)
    book.write(data)
    return data.getvalue()


WORKBOOKS = {"xlsx": xlsx, "xls": xls, "ods": ods}
