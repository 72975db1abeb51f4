"""Reading the sheets of an xlsx workbook (ECMA-376), in its usual or its Strict form.

openpyxl's public readers either leave out merged and hidden cells, or make an object of every
blank one. Even its private parser, with its import, took three times as long on 10,000 rows.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from io import BytesIO
from string import ascii_uppercase
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from nomoengine.findings import Refusal
from nomograms.files.cell_text import Area, fill_merged, write_cell
from nomograms.files.tab import MOST_COLUMNS, MOST_ROWS, Row, Tab, refuse_too_large

LARGEST_UNPACKED = 20_000_000
_TRUE = ("1", "true")
_BUILT_IN_FORMATS = {
    9: "0%", 10: "0.00%", 12: "# ?/?", 13: "# ??/??",
    **dict.fromkeys((*range(14, 23), 45, 46, 47), "d-mmm"),
}  # fmt: skip
"""The built-in number formats that change what a cell means: percentages, fractions and dates."""
_NOT_CODE = re.compile(r'".*?"|\[(?!hh?\]|mm?\]|ss?\])[^\]]*\]|[_\\].|;.*')
"""The parts of a number format to ignore when seeking date codes: quoted text, colours, etc."""


def read_workbook(content: bytes, name: str) -> list[Tab]:
    try:
        with ZipFile(BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                raise Refusal("workbook-too-large", file=name, limit=LARGEST_UNPACKED)
            return list(_WorkbookReader(archive, name).read_sheets())
    except Refusal:
        raise
    # A damaged file fails in zipfile, in the XML parser, or at any missing part or bad number.
    except Exception:
        raise Refusal("workbook-unreadable", file=name) from None


class _WorkbookReader:
    def __init__(self, archive: ZipFile, name: str) -> None:
        self.archive, self.name = archive, name
        path = dict(self._read_links("").values())["officeDocument"]
        self.book, self.links = fromstring(archive.read(path)), self._read_links(path)
        self.prefix = self.book.tag.removesuffix("workbook")
        """The namespace, in braces, that begins every tag. Strict workbooks have their own."""
        self.paths = set(archive.namelist())
        parts = {kind: path for kind, path in self.links.values() if path in self.paths}
        texts = self._stream(parts["sharedStrings"], "si") if "sharedStrings" in parts else ()
        self.strings = list(map(self._join_runs, texts))
        self.formats = self._read_formats(parts["styles"]) if "styles" in parts else {}
        is_1904 = any(one.get("date1904") in _TRUE for one in self.book)
        self.first_day = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30)

    def read_sheets(self) -> Iterator[Tab]:
        for sheet in self.book.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, path = self.links.get(link, ("", ""))
            if kind != "chartsheet" and path in self.paths:
                yield self._read_sheet(sheet, path)

    def _read_links(self, path: str) -> dict[str, tuple[str, str]]:
        """Read a zip member's .rels file, as {relationship id: (type, path of its target)}."""
        folder, name = posixpath.split(path)
        links = fromstring(self.archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        targets = {}
        for link in links:
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            targets[link.attrib["Id"]] = link.attrib["Type"].rpartition("/")[2], target
        return targets

    def _read_formats(self, path: str) -> dict[str, str]:
        """Map each cell style's index to its number format."""
        styles = fromstring(self.archive.read(path))
        codes = _BUILT_IN_FORMATS | {
            int(one.attrib["numFmtId"]): one.attrib["formatCode"]
            for one in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        numbers = (int(one.get("numFmtId", 0)) for one in styles.iterfind("{*}cellXfs/{*}xf"))
        return {str(index): codes.get(number, "General") for index, number in enumerate(numbers)}

    def _stream(self, path: str, *tags: str) -> Iterator[Element]:
        """Yield the XML elements with `tags` in a zip member, clearing each to save memory."""
        wanted = {self.prefix + tag for tag in tags}
        for _, element in iterparse(BytesIO(self.archive.read(path))):
            if element.tag in wanted:
                yield element
                element.clear()

    def _read_sheet(self, sheet: Element, path: str) -> Tab:
        rows: list[Row] = []
        merged: list[Area] = []
        number, hidden_rows, hidden_columns = 0, set(), set[int]()
        for element in self._stream(path, "row", "col", "mergeCell"):
            if element.tag.endswith("row"):
                number = int(float(element.get("r") or number + 1))
                if element.get("hidden") in _TRUE:
                    hidden_rows.add(number)
                if cells := self._read_row(element):
                    rows.append((number, cells))
                if len(rows) > MOST_ROWS:
                    raise refuse_too_large(self.name)
            elif element.tag.endswith("mergeCell"):
                corners = re.findall(r"([A-Za-z]+)\$?(\d+)", element.attrib["ref"])
                (left, top), (right, bottom) = corners[0], corners[-1]
                merged.append((int(top), int(bottom), _find_place(left), _find_place(right)))
            elif element.get("hidden") in _TRUE:
                last = min(int(element.attrib["max"]), MOST_COLUMNS)
                hidden_columns.update(range(int(element.attrib["min"]) - 1, last))
        fill_merged(rows, merged)
        is_hidden = sheet.get("state", "visible") != "visible"
        return Tab(sheet.attrib["name"], rows, "", is_hidden, hidden_rows, hidden_columns)

    def _read_row(self, row: Element) -> list[str]:
        cells: list[str] = []
        place = -1
        for cell in row:
            address = cell.get("r")
            place = _find_place(address.rstrip("0123456789")) if address else place + 1
            if text := self._read_cell(cell):
                if place >= MOST_COLUMNS:
                    raise refuse_too_large(self.name)
                while len(cells) <= place:
                    cells.append("")
                cells[place] = text
        return cells

    def _read_cell(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext(self.prefix + "v")
        if kind == "inlineStr":
            return write_cell("".join(map(self._join_runs, cell.findall(self.prefix + "is"))), "")
        if not value:
            # A formula that was never calculated must not pass for an empty cell.
            formula = cell.findtext(self.prefix + "f")
            return "" if formula is None or kind == "str" else write_cell(f"={formula}", "")
        if kind == "n":
            code = self.formats.get(cell.get("s", ""), "General")
            if _shows_a_date(code):
                return self._write_date(float(value))
            return write_cell(float(value), code)
        if kind == "d":
            return write_cell(datetime.fromisoformat(value.removesuffix("Z")), "")
        if kind == "b":
            return str(value in _TRUE)
        return write_cell(self.strings[int(value)] if kind == "s" else value, "")

    def _join_runs(self, text: Element) -> str:
        """Join a rich-text string's differently formatted pieces, omitting phonetic guides."""
        runs = text.findall(self.prefix + "r")
        return "".join([run.findtext(self.prefix + "t", "") for run in (text, *runs)])

    def _write_date(self, days: float) -> str:
        try:
            moment = self.first_day + timedelta(milliseconds=round(days * 86_400_000))
        except (OverflowError, ValueError):
            return "#VALUE!"
        if 1 <= days < 60 and self.first_day.year < 1900:  # Excel counts a 29 February 1900.
            moment += timedelta(1)
        return write_cell(moment.time() if 0 <= days < 1 else moment, "")


@lru_cache(maxsize=500)
def _shows_a_date(number_format: str) -> bool:
    return bool(re.search("(?i)[dmhys]", _NOT_CODE.sub("", number_format)))


@lru_cache(maxsize=500)
def _find_place(letters: str) -> int:
    """Convert a column's letters to its index: A is 0, and AA is 26."""
    number = 0
    for letter in letters.strip("$").upper():
        number = 26 * number + ascii_uppercase.index(letter) + 1
    return number - 1
