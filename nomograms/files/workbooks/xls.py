"""The sheets of an xls workbook, as Excel saved them until 2003."""

from io import StringIO
from typing import Any

import xlrd

from nomoengine.findings import Refusal
from nomograms.files.cell_text import fill_merged, write_cell
from nomograms.files.tab import MOST_COLUMNS, MOST_ROWS, Row, Tab, refuse_too_large


def read_old_workbook(content: bytes, name: str) -> list[Tab]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=StringIO()
        )
        return [_read_sheet(book, sheet, name) for sheet in book.sheets()]
    except Refusal:
        raise
    # A damaged file fails anywhere in xlrd. So does a locked xlsx, which has the same wrapping.
    except Exception:
        raise Refusal("workbook-locked", file=name) from None


def _read_sheet(book: Any, sheet: Any, name: str) -> Tab:
    rows: list[Row] = []
    for index in range(sheet.nrows):
        cells = [_write(book, cell) for cell in sheet.row(index)]
        if any(cells[MOST_COLUMNS:]) or (len(rows) >= MOST_ROWS and any(cells)):
            raise refuse_too_large(name)
        if any(cells):
            rows.append((index + 1, cells[:MOST_COLUMNS]))
    areas = ((top + 1, end, left, right - 1) for top, end, left, right in sheet.merged_cells)
    fill_merged(rows, areas)
    return Tab(
        sheet.name,
        rows,
        is_hidden=bool(sheet.visibility),
        hidden_rows={index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden},
        hidden_columns={place for place, column in sheet.colinfo_map.items() if column.hidden},
    )


def _write(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_DATE:
        return write_cell(xlrd.xldate_as_datetime(cell.value, book.datemode), "")
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
    return write_cell(value, (number_format and number_format.format_str) or "")
