"""The ways in which programs other than openpyxl write an xlsx workbook's XML (ECMA-376)."""

from io import BytesIO
from zipfile import ZipFile

import pytest

from nomoengine.findings import Refusal
from nomograms.files.workbooks.xlsx import read_workbook

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRINGS = "<si><r><t>Outside </t></r><r><t>diameter</t></r><rPh><t>guide</t></rPh></si>"
STYLES = (
    '<numFmts><numFmt numFmtId="164" formatCode="[Red]0.0&quot; mm&quot;"/></numFmts><cellXfs>'
    + "".join(f'<xf numFmtId="{number}"/>' for number in (0, 16, 164, 12))
    + "</cellXfs>"
)


def write_links(**targets):
    links = (
        f'<Relationship Id="{kind}" Type="{LINKS}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f"<Relationships>{''.join(links)}</Relationships>"


def read_rows(rows, properties=""):
    sheets = f'<sheets><sheet name="A" xmlns:r="{LINKS}" r:id="worksheet"/></sheets>'
    parts = {
        "_rels/.rels": write_links(officeDocument="xl/book.xml"),
        "xl/_rels/book.xml.rels": write_links(
            worksheet="/xl/a.xml", sharedStrings="../strings.xml", styles="styles.xml"
        ),
        "xl/book.xml": f"<workbook {MAIN}>{properties}{sheets}</workbook>",
        "xl/a.xml": f"<worksheet {MAIN}><sheetData>{rows}</sheetData></worksheet>",
        "strings.xml": f"<sst {MAIN}>{STRINGS}</sst>",
        "xl/styles.xml": f"<styleSheet {MAIN}>{STYLES}</styleSheet>",
    }
    content = BytesIO()
    with ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return read_workbook(content.getvalue(), "a.xlsx")[0].rows


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<c t="s"><v>0</v></c>', "Outside diameter"),
        ('<c t="inlineStr"><is><t>Wall</t></is></c>', "Wall"),
        ('<c t="str"><f>A1</f><v>PN 10</v></c>', "PN 10"),
        ("<c><f>25-4</f><v>21</v></c>", "21"),
        ("<c><f>25-4</f></c>", "=25-4"),
        ('<c t="str"><f>""</f><v></v></c>', ""),
        ('<c t="e"><v>#N/A</v></c>', "#N/A"),
        ('<c t="b"><v>1</v></c>', "True"),
        ('<c s="1"><v>45293</v></c>', "(a date) 2024-01-02"),
        ('<c t="d"><v>2024-01-02T00:00:00Z</v></c>', "(a date) 2024-01-02"),
        ('<c s="2"><v>26.6</v></c>', "26.6 mm"),
        ('<c s="3"><v>0.75</v></c>', "3/4"),
    ],
)
def test_each_kind_of_cell(cell, text):
    assert read_rows(f"<row>{cell}<c><v>1</v></c></row>") == [(1, [text, "1"])]


def test_a_mac_counts_its_dates_from_1904():
    rows = read_rows('<row><c s="1"><v>43831</v></c></row>', '<workbookPr date1904="1"/>')
    assert rows == [(1, ["(a date) 2024-01-02"])]


def test_a_row_or_a_cell_with_no_address_follows_the_last():
    rows = '<row r="3"><c r="AA3"><v>1</v></c><c><v>2</v></c></row><row><c><v>3</v></c></row>'
    assert read_rows(rows) == [(3, [*[""] * 26, "1", "2"]), (4, ["3"])]


@pytest.mark.parametrize("rows", ["<row>", '<row><c t="s"><v>7</v></c></row>'])
def test_a_damaged_sheet_is_refused(rows):
    with pytest.raises(Refusal) as refused:
        read_rows(rows)
    assert refused.value.finding.code == "workbook-unreadable"
