"""Unwrap a file, in memory, and tell its format by its content."""

import gzip
import io
import tarfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import arrays, encoding, limits, market, matlab, names, shapes, texts

_WORKBOOK = {"[Content_Types].xml", "xl/workbook.xml", "content.xml"}


def read(file: Path, name: str | None) -> Any:
    with _inside(file.name):
        limits.check_bytes(file.stat().st_size, "is larger than")
        with file.open("rb") as stream:
            data = stream.read(limits.MAX_BYTES + 1)  # A pipe does not tell its size.
        limits.check_bytes(len(data), "is larger than")
        data = _unzipped(data)
        members = _members(data)
        if members is None:
            return _read_plain(data, file.name, name)
        if members and all(member.endswith(".npy") for member in members):
            return arrays.read_npz(data, members, name)
        return _read_member(members, name)


def _read_plain(data: bytes, file_name: str, name: str | None) -> Any:
    if matlab.recognises(data, file_name):
        return matlab.read(data, name)
    if data.startswith(b"\x93NUMPY"):
        return names.part(arrays.read_npy(data), name)
    text = encoding.decode(data)
    if file_name.lower().endswith((".mtx", ".mtx.gz")):
        # Without its banner, a triangle would pass for the whole.
        market.banner(encoding.tidy(text[:2000]))
    return shapes.finished(texts.parse(text, name), sparse=True)


def _read_member(members: dict[str, bytes], name: str | None) -> Any:
    folders = {path.rpartition("/")[0] for path in members}
    folder = folders.pop() if len(folders) == 1 else ""
    files = {path.removeprefix(f"{folder}/"): data for path, data in members.items()}
    main = f"{folder.rpartition('/')[2]}.mtx"  # The SuiteSparse collection's name/name.mtx.
    if len(files) == 1 and name not in files:  # Then the name is for an array in that file.
        (chosen,) = files
    else:
        chosen, name = names.choose(list(files), name, default=main, what="file"), None
    with _inside(chosen):
        return _read_plain(_unzipped(files[chosen]), chosen, name)


def _unzipped(data: bytes) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        with limits.damage("gzip"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.MAX_BYTES + 1)
        limits.check_bytes(len(data))
    return data


def _members(data: bytes) -> dict[str, bytes] | None:
    """The files in a zip or tar archive, or None if it is neither."""
    if data.startswith(b"PK\x03\x04"):
        with limits.damage("zip"):
            archive = zipfile.ZipFile(io.BytesIO(data))
        if _WORKBOOK & set(archive.namelist()):
            raise ValueError("this is a workbook or a document. Save the sheet as CSV.")
        limits.check_bytes(sum(member.file_size for member in archive.infolist()))
        with limits.damage("zip"):
            return {path: archive.read(path) for path in archive.namelist() if _is_wanted(path)}
    if data[257:262] == b"ustar":
        with limits.damage("tar"):
            tar = tarfile.TarFile(fileobj=io.BytesIO(data))
            entries = [entry for entry in tar if entry.isfile() and _is_wanted(entry.name)]
        limits.check_bytes(sum(entry.size for entry in entries))
        with limits.damage("tar"):
            return {
                entry.name: file.read() for entry in entries if (file := tar.extractfile(entry))
            }
    return None


def _is_wanted(path: str) -> bool:
    """Not a folder, nor one of the hidden files that macOS adds."""
    return path.rpartition("/")[2][:1] not in ("", ".")


@contextmanager
def _inside(file_name: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{file_name}: {error}") from None
