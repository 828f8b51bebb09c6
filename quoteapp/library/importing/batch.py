"""Reading many files, folders and zip archives in one go."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from zipfile import is_zipfile

from quoteapp.common.errors import InputError
from quoteapp.common.limits import check_size
from quoteapp.common.messages import message
from quoteapp.library.importing.files import AS_FOUND, read_bytes
from quoteapp.library.importing.model import Reading, ReadOptions
from quoteapp.sheets.encodings import EncodingError
from quoteapp.sheets.limits import MOST_BYTES, file_bytes, member_bytes, opened_zip

MOST_FILES = 20_000
MOST_ARCHIVE_BYTES = 10 * MOST_BYTES
_SUFFIXES = {
    "",
    ".csv",
    ".tsv",
    ".tab",
    ".txt",
    ".dat",
    ".prn",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".ods",
    ".xml",
    ".xtbml",
    ".zip",
}


@dataclass(frozen=True)
class Source:
    """A file on disk or in an archive, which can be read again with other options."""

    name: str
    load: Callable[[], bytes]

    def read(self, options: ReadOptions = AS_FOUND) -> Reading:
        """A file that cannot be read gives a Reading whose `refused` says why."""
        try:
            return read_bytes(self.load(), self.name, options)
        except InputError as error:
            question = error if isinstance(error, EncodingError) else None
            return Reading(
                self.name, refused=(message("Not read: {reason}.", reason=error.reason),), undecoded=question
            )


def find_sources(paths: Iterable[Path]) -> list[Source]:
    """The files at `paths`, and those in folders and zip archives there, in order of name."""
    sources: list[Source] = []
    for path in paths:
        inside = (
            p for p in sorted(path.rglob("*")) if _wanted(p.relative_to(path).as_posix()) and p.is_file()
        )
        for file in inside if path.is_dir() else [path]:
            sources += _members(file) or [Source(file.name, partial(file_bytes, file))]
            if len(sources) > MOST_FILES:
                raise InputError(
                    message(
                        "{name} has over {most:,} files, which is the most that is read",
                        name=path.name,
                        most=MOST_FILES,
                    )
                )
    if not sources:
        raise InputError(
            message("there is no file to read; CSV, text, xlsx, xls, ods, XTbML and zip are accepted")
        )
    return sources


def read_sources(
    sources: list[Source], options: ReadOptions, progress: Callable[[int, int], object]
) -> Iterator[Reading]:
    """Yield a reading for each source. `progress` is told the files done and their total."""
    for done, source in enumerate(sources, 1):
        yield source.read(options)
        progress(done, len(sources))


def _wanted(name: str) -> bool:
    path = PurePosixPath(name)
    return path.suffix.lower() in _SUFFIXES and not any(
        part.startswith((".", "~$", "__MACOSX")) for part in path.parts
    )


def _members(path: Path) -> list[Source]:
    """Return the files in a zip archive, or nothing if the file is a workbook or is no zip."""
    if not is_zipfile(path):
        return []
    try:
        archive = opened_zip(file_bytes(path))
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            return []
        members = [one for one in archive.infolist() if not one.is_dir() and _wanted(one.filename)]
        check_size(sum(one.file_size for one in members), MOST_ARCHIVE_BYTES, message("the unpacked archive"))
        if not members:
            raise InputError(message("the archive has no CSV, text, workbook or XTbML file"))
    except InputError as error:
        return [Source(path.name, partial(_refuse, error))]
    members.sort(key=lambda one: one.filename)
    return [Source(PurePosixPath(one.filename).name, partial(member_bytes, archive, one)) for one in members]


def _refuse(error: InputError) -> bytes:
    raise error
