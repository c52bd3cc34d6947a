"""The zip that NCBI Datasets sends. It is unpacked once, and kept: rows point to its genomes."""

import hashlib
import shutil
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from intronview.core.base.app_paths import state_folder
from intronview.core.base.compression import is_zip, open_zip, open_zip_member, reading, zip_members
from intronview.core.base.errors import InputError, located
from intronview.core.base.progress import Progress, no_progress
from intronview.core.building.input_files import list_files

_DATA = PurePosixPath("ncbi_dataset/data")
_PIECE = 1 << 22

Members = list[tuple[PurePosixPath, zipfile.ZipInfo]]


def is_download(path: Path) -> bool:
    return bool(_members(path))


def with_downloads_unpacked(files: Iterable[Path], progress: Progress = no_progress) -> list[Path]:
    """Each download gives way to its files, unless it lies unzipped among them already."""
    files, result = list(files), []
    for path in files:
        if not (members := _members(path)):
            result.append(path)
        elif not _is_among(members, files):
            result += list_files([_unpacked(path, members, progress)])
    return result


def _members(path: Path) -> Members:
    """Nothing for any other file. If it is damaged, reading it in earnest will say so."""
    try:
        if not path.is_file():
            return []
        with path.open("rb") as stream:
            if not is_zip(stream.read(4)):
                return []
            with open_zip(stream) as archive:
                members = zip_members(archive)
    except (OSError, InputError, zipfile.BadZipFile):
        return []
    return [
        (name.relative_to(_DATA), member)
        for name, member in members
        if _DATA in name.parents and not any(":" in part or part == ".." for part in name.parts)
    ]


def _is_among(members: Members, files: list[Path]) -> bool:
    present = {path.parts[-2:] for path in files}
    of_assemblies = [name.parts[-2:] for name, _ in members if len(name.parts) > 1]
    return bool(of_assemblies) and present.issuperset(of_assemblies)


def _unpacked(path: Path, members: Members, progress: Progress) -> Path:
    """The folder is named after the content, and appears only once it is complete."""
    content = repr([(str(name), member.CRC, member.file_size) for name, member in members])
    folder = state_folder() / "downloads" / hashlib.sha256(content.encode()).hexdigest()[:16]
    if all((folder / name).is_file() for name, _ in members):
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        if _size(members) > shutil.disk_usage(folder.parent).free:
            raise _cannot_unpack(path, folder, f"it needs {_size(members) >> 20:,} MB")
        with tempfile.TemporaryDirectory(dir=folder.parent) as temporary:
            draft = Path(temporary, "data")
            _extract(path, members, draft, progress)
            shutil.rmtree(folder, ignore_errors=True)
            draft.rename(folder)
    except OSError as error:
        raise _cannot_unpack(path, folder, str(error.strerror)) from None
    return folder


def _extract(path: Path, members: Members, folder: Path, progress: Progress) -> None:
    done, total = 0, _size(members)
    with located(path), reading(path), path.open("rb") as stream, open_zip(stream) as archive:
        for name, member in members:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with open_zip_member(archive, member) as source, (folder / name).open("wb") as target:
                while piece := source.read(_PIECE):
                    done += target.write(piece)
                    progress(done, total)


def _size(members: Members) -> int:
    return sum(member.file_size for _, member in members)


def _cannot_unpack(path: Path, folder: Path, cause: str) -> InputError:
    problem = f"it cannot be unpacked into {folder.parent} ({cause})"
    return InputError(problem, "Unzip it elsewhere, and give that folder.", source=str(path))
