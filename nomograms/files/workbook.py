"""Reading and writing xlsx workbooks. Only this module uses openpyxl, and its private parser.

The public readers either leave out merged and hidden cells, or make an object of every blank one.
"""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from functools import cache, partial
from io import BytesIO
from string import ascii_uppercase
from threading import Lock
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles import Font
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.writer.excel import ExcelWriter

from nomoengine.findings import Refusal
from nomograms.files.cell_text import fill_merged, write_cell
from nomograms.files.tab import MOST_COLUMNS, MOST_ROWS, Row, Tab, refuse_too_large

LARGEST_UNPACKED = 20_000_000
_UNDATED = datetime(1980, 1, 1)
"""The date given to every workbook, so that the same scheme always gives the same bytes."""
_FILTER_LOCK = Lock()
"""Guards Python's one list of warning filters, which two threads would restore wrongly."""
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f [^>]*/>)(?:<v ?/>|<v></v>|</c>)")
_STRICT = b"http://purl.oclc.org/ooxml/"
_USUAL_NAMESPACES = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
    b"drawingml/main": b"drawingml/2006/main",
}


def read_workbook(content: bytes, name: str) -> list[Tab]:
    try:
        with _FILTER_LOCK, warnings.catch_warnings():
            # They are about styles and extensions, which are not read.
            warnings.filterwarnings("ignore", module="openpyxl")
            reader: Any = ExcelReader(_unpack(content, name), keep_links=False)
            reader.read_manifest()
            reader.read_strings()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            return [
                _read_sheet(reader, sheet, reader.archive.read(part.target), name)
                for sheet, part in reader.parser.find_sheets()
                if part.target in reader.valid_files and "chartsheet" not in part.Type
            ]
    except Refusal:
        raise
    # A damaged file fails in zipfile, in the XML parser, or anywhere in openpyxl.
    except Exception:
        raise Refusal("workbook-unreadable", file=name) from None


def _unpack(content: bytes, name: str) -> BytesIO:
    """Check a workbook's size, and convert any Strict Open XML namespaces to the usual ones."""
    with ZipFile(BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise Refusal("workbook-too-large", file=name, limit=LARGEST_UNPACKED)
        if _STRICT not in archive.read("_rels/.rels"):
            return BytesIO(content)
        usual = BytesIO()
        with ZipFile(usual, "w") as copy:
            for member in archive.namelist():
                part = archive.read(member)
                for old, new in _USUAL_NAMESPACES.items():
                    part = part.replace(_STRICT + old, b"http://schemas.openxmlformats.org/" + new)
                copy.writestr(member, part)
    return usual


def _read_sheet(reader: Any, sheet: Any, xml: bytes, name: str) -> Tab:
    parser, found = _parse(reader, xml, values=True)
    formats = cache(partial(_find_format, reader.wb))
    # A formula that was never calculated must not pass for an empty cell.
    typed = dict(_parse(reader, xml, values=False)[1]) if _FORMULA_WITHOUT_VALUE.search(xml) else {}
    rows: list[Row] = []
    for number, row in found:
        cells: list[str] = []
        for cell, as_typed in zip(row, typed.get(number, row), strict=True):
            is_blank_text = cell["data_type"] == "str"
            value = (
                as_typed["value"] if cell["value"] is None and not is_blank_text else cell["value"]
            )
            if value is not None and (text := write_cell(value, formats(cell["style_id"]))):
                if cell["column"] > MOST_COLUMNS or len(rows) >= MOST_ROWS:
                    raise refuse_too_large(name)
                cells += [""] * (cell["column"] - len(cells))
                cells[cell["column"] - 1] = text
        if cells:
            rows.append((number, cells))
    merged = parser.merged_cells.mergeCell if parser.merged_cells else ()
    fill_merged(
        rows, ((area.min_row, area.max_row, area.min_col - 1, area.max_col - 1) for area in merged)
    )
    return Tab(
        sheet.name,
        rows,
        is_hidden=sheet.state not in (None, "visible"),
        hidden_rows={
            int(number) for number, row in parser.row_dimensions.items() if _is_hidden(row)
        },
        hidden_columns={
            place
            for column in filter(_is_hidden, parser.column_dimensions.values())
            for place in range(int(column["min"]) - 1, min(int(column["max"]), MOST_COLUMNS))
        },
    )


def _parse(reader: Any, xml: bytes, *, values: bool) -> tuple[Any, Iterator[tuple[int, list[Any]]]]:
    book = reader.wb
    parser: Any = WorkSheetParser(
        BytesIO(xml), reader.shared_strings, values, book.epoch, book._date_formats
    )
    return parser, parser.parse()


def _find_format(book: Any, style: int) -> str:
    number = book._cell_styles[style].numFmtId if style else 0
    if number < BUILTIN_FORMATS_MAX_SIZE:
        return BUILTIN_FORMATS.get(number, "General")
    return str(book._number_formats[number - BUILTIN_FORMATS_MAX_SIZE])


def _is_hidden(attributes: Mapping[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")


def write_workbook(
    title: str, rows: Iterable[list[str | float | None]], *, is_right_to_left: bool
) -> bytes:
    """Encode rows as an xlsx workbook of one sheet, with the first row as its header."""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes, sheet.sheet_view.rightToLeft = title, "A2", is_right_to_left
    for row in rows:
        sheet.append(row)
    for letter, column in zip(ascii_uppercase, sheet.columns, strict=False):
        column[0].font = Font(bold=True)
        longest = max(len(str(one.value)) for one in column)
        sheet.column_dimensions[letter].width = min(60, 3 + longest)
        for cell in (cell for cell in column if isinstance(cell.value, str)):
            cell.data_type = "s"  # Else a name that begins with = would be a formula.
    book.properties.created = book.properties.modified = _UNDATED
    dated, undated = BytesIO(), BytesIO()
    ExcelWriter(book, ZipFile(dated, "w")).save()
    with ZipFile(dated) as parts, ZipFile(undated, "w") as archive:
        for name in parts.namelist():
            archive.writestr(ZipInfo(name), parts.read(name), ZIP_DEFLATED)
    return undated.getvalue()
