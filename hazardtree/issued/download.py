"""The one download of an issue: a ZIP archive.

The PDF prints the fingerprint, so the record cannot hold the PDF's SHA-256. `SHA256SUMS` does.
"""

import io
import lzma
import zipfile
import zlib
from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from hazardtree.issued.record import digest
from hazardtree.model.faults import Fault, InputError

REPORT = "report.pdf"
MODEL = "model.json"
RESULTS = "results.json"
LOGO = "logo.png"
RECORD = "record.json"
SUMS = "SHA256SUMS"

MOST_FILES = 100
MOST_MEGABYTES = 1000
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    OverflowError,
)


def write_download(files: Mapping[str, bytes], time: datetime) -> bytes:
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w") as archive:
        for name, data in {**files, SUMS: sums_of(files)}.items():
            entry = zipfile.ZipInfo(name, time.timetuple()[:6])
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_STORED if name == REPORT else zipfile.ZIP_DEFLATED)
    return written.getvalue()


def sums_of(files: Mapping[str, bytes]) -> bytes:
    """As `sha256sum` writes them."""
    return "".join(f"{digest(files[name])}  {name}\n" for name in sorted(files) if name != SUMS).encode()


def report_in(download: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(download)) as archive:
        return archive.read(REPORT)


def read_download(path: Path) -> dict[str, bytes]:
    """The files in the archive, or in a folder that it was unpacked into."""
    try:
        if path.is_dir():
            found = list(path.iterdir())
            _check_size(path, [each.stat().st_size for each in found])
            return {each.name: each.read_bytes() if each.is_file() else b"" for each in found}
        with zipfile.ZipFile(path) as archive:
            entries = archive.infolist()
            _check_size(path, [each.file_size for each in entries])
            # Programs disagree on which of two such files they unpack.
            if twice := [name for name, count in Counter(archive.namelist()).items() if count > 1]:
                raise _refusal(path, f"it holds {twice[0]!r} twice, so it is not as it was issued")
            return {each.filename: _member(archive, each) for each in entries}
    except InputError:
        raise
    except OSError as error:
        raise _refusal(path, f"it cannot be read ({error.strerror or error})") from None
    except _DAMAGE as error:
        advice = "Give the ZIP archive that holds the PDF, the model and the results"
        raise _refusal(
            path, f"it is not the download of an issue, or is damaged ({error}). {advice}"
        ) from None


def _member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as member:
        return member.read(entry.file_size + 1)  # Without a size, all is unpacked, whatever the entry claims.


def _check_size(path: Path, sizes: list[int]) -> None:
    if len(sizes) > MOST_FILES or sum(sizes) > MOST_MEGABYTES * 2**20:
        raise _refusal(path, f"it is past the limit of {MOST_FILES} files and {MOST_MEGABYTES:,} MB")


def _refusal(path: Path, complaint: str) -> InputError:
    return InputError(Fault("file", f"{path}: {complaint}."))
