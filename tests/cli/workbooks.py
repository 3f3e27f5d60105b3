"""Writes xlsx files by hand, with the parts of the format that exports use."""

import datetime
import zipfile
from xml.sax.saxutils import escape

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STYLES = f"""<styleSheet {MAIN}><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/>
<numFmt numFmtId="165" formatCode="[Red]0.0&quot; l/s&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
<cellXfs><xf numFmtId="165"/><xf numFmtId="164"/></cellXfs></styleSheet>"""


def write_workbook(path, sheets, from_1904=False, inline=False):
    """`sheets` has the rows of each by name; one that starts with _ is hidden. A cell of None is left out."""
    strings = []

    def cell(place, value):
        if isinstance(value, datetime.datetime):
            start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
            return f'<c r="{place}" s="1"><v>{(value - start) / datetime.timedelta(days=1):.11f}</v></c>'
        if not isinstance(value, str):
            return f'<c r="{place}"><f>1+1</f><v>{value}</v></c>'
        runs = f"<r><t>{escape(value[:1])}</t></r><r><t>{escape(value[1:])}</t></r><rPh><t>aid</t></rPh>"
        if inline:
            return f'<c r="{place}" t="inlineStr"><is>{runs}</is></c>'
        strings.append(f"<si>{runs}</si>")
        return f'<c r="{place}" t="s"><v>{len(strings) - 1}</v></c>'

    def row(number, values):
        cells = (cell(f"{chr(ord('A') + at)}{number}", value) for at, value in enumerate(values) if value is not None)
        return f'<row r="{number}">{"".join(cells)}</row>' if values else ""

    listed, links = "", ""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        for at, (name, rows) in enumerate(sheets.items()):
            data = "".join(row(number, values) for number, values in enumerate(rows, 1))
            book.writestr(f"xl/worksheets/s{at}.xml", f"<worksheet {MAIN}><sheetData>{data}</sheetData></worksheet>")
            listed += f'<sheet name="{name}" r:id="id{at}" state="{"hidden" if name[0] == "_" else "visible"}"/>'
            links += f'<Relationship Id="id{at}" Type="{OFFICE}/worksheet" Target="worksheets/s{at}.xml"/>'
        content = f'<workbookPr date1904="{int(from_1904)}"/><sheets>{listed}</sheets>'
        book.writestr("xl/workbook.xml", f'<workbook {MAIN} xmlns:r="{OFFICE}">{content}</workbook>')
        package = "http://schemas.openxmlformats.org/package/2006/relationships"
        book.writestr("xl/_rels/workbook.xml.rels", f'<Relationships xmlns="{package}">{links}</Relationships>')
        book.writestr("xl/sharedStrings.xml", f"<sst {MAIN}>{''.join(strings)}</sst>")
        book.writestr("xl/styles.xml", STYLES)
