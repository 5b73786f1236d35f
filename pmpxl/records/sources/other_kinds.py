"""Sound files that are neither text nor workbooks, refused by their true names."""

import io
import re
import zipfile

from pmpxl.errors import PmpxlError
from pmpxl.records.record import listed

_UNPACK = "Unpack it, and give the file that it holds."
_EXPORT = "Export its table as CSV or .xlsx."
_KINDS = (
    (rb"\x1f\x8b", "compressed with gzip", _UNPACK),
    (rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|\x1f\x9d", "compressed", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]|PK\x05\x06", "an archive", _UNPACK),
    (rb"%PDF-", "a PDF", "Copy its table into a spreadsheet, and check the figures."),
    (rb"CDF[\x01\x02\x05]", "a NetCDF file, and a table is needed here", _EXPORT),
    (rb"\x89HDF|\x0e\x03\x13\x01", "an HDF or NetCDF-4 file, and a table is needed here", _EXPORT),
    (rb"GRIB.{3}[\x01\x02]", "a GRIB file", "Convert it to NetCDF."),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "an image", "Give the figures as CSV or .xlsx."),
    (rb"PAR1\x15", "a Parquet file", _EXPORT),
    (rb"SQLite format 3\0|\0\x01\0\0Standard (?:Jet|ACE)", "a database", _EXPORT),
    (rb"ZDSS", "a HEC-DSS file", _EXPORT),
    (rb"\x03.[\x01-\x0c][\x01-\x1f].{3}\0", "a dBASE table", _EXPORT),
    (rb"\{\\rtf", "a word processor's document", _EXPORT),
)


def refuse(content: bytes, place: str) -> None:
    """Refuse a file whose first bytes show that it is not text."""
    for signature, kind, cure in _KINDS:
        if re.match(signature, content[:300], re.DOTALL):
            raise PmpxlError(f"{place} is {kind}. {cure}")


def refuse_archive(content: bytes, place: str) -> None:
    """Refuse an intact zip file that is no workbook."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
    if "content.xml" in names or any(name.lower().startswith("xl") and "workbook" in name.lower() for name in names):
        return
    if any(name.startswith(("word/", "ppt/", "Index/")) for name in names):
        raise PmpxlError(f"{place} is a document, and not a workbook. {_EXPORT}")
    if "[Content_Types].xml" not in names:
        raise PmpxlError(f"{place} is a zip archive of {listed(names, 4)}, and not a workbook. {_UNPACK}")
