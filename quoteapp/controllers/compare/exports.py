"""A comparison as a PDF or a workbook, for the client or for internal use."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from quoteapp.common.files import write_atomically
from quoteapp.common.language import tr
from quoteapp.comparing.findings import Findings, Summary, findings, summary
from quoteapp.controllers.compare.analysis import Job
from quoteapp.controllers.compare.workspace import CompareController
from quoteapp.library.catalog import Library
from quoteapp.reports.comparison.client import fit_name
from quoteapp.reports.comparison.document import client_pages, internal_pages
from quoteapp.reports.comparison.workbook import client_workbook, internal_workbook
from quoteapp.reports.pages import Pages
from quoteapp.storage.settings import Settings


@dataclass(frozen=True)
class Export:
    """A comparison ready to export. It is internal if `found` is the full `Findings`."""

    found: Summary
    name: str
    library: Library

    @classmethod
    def job(cls, compare: CompareController, name: str, *, internal: bool) -> Job:
        comparison, chosen = compare.comparison, compare.selected
        return lambda pricer: cls(
            findings(comparison, chosen, pricer) if internal else summary(comparison, pricer),
            name,
            pricer.library,
        )

    @property
    def lacks_client(self) -> bool:
        return not (isinstance(self.found, Findings) or self.found.comparison.clients)

    @property
    def file_name(self) -> str:
        name = fit_name(self.name) or " ".join([tr("Comparison"), *self.found.comparison.clients])
        return tr("INTERNAL {name}", name=self.name or name) if isinstance(self.found, Findings) else name

    def pages(self, series: Sequence[str], settings: Settings) -> Pages:
        """`series` are the scenarios' colours on white."""
        if isinstance(self.found, Findings):
            return internal_pages(self.found, self.name, self.library, series, settings)
        return client_pages(self.found, self.name, self.library, series, settings)

    def save_workbook(self, path: Path) -> None:
        found, library = self.found, self.library
        data = (
            internal_workbook(found, library)
            if isinstance(found, Findings)
            else client_workbook(found, library)
        )
        write_atomically(path, data, private=True)
