"""Where a table comes from and whom it describes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QScrollArea, QWidget

from quoteapp.controllers.library import LibraryController
from quoteapp.library.model import Entry
from quoteapp.quoting.request import Mortality
from quoteapp.views.widgets.labels import label
from quoteapp.views.widgets.mortality_words import LAWS, ages, describe

_SEXES = {"male": "Men", "female": "Women", "unisex": "Men and women", "unknown": "Sex not stated"}
_SMOKERS = {"nonsmoker": ", non-smokers", "smoker": ", smokers", "any": ""}
_AGE_BASES = {"nearest": "Nearest birthday", "last": "Last birthday", "exact": "Exact age", "unknown": ""}


def _table_facts(entry: Entry) -> dict[str, str]:
    info = entry.info
    return {
        "Source": info.source,
        "Country": info.country,
        "Lives": _SEXES[info.sex] + _SMOKERS[info.smoker],
        "Ages": ages(entry),
        "Age is counted as": _AGE_BASES[info.age_basis],
        "Select period": f"{entry.select_period} years" if entry.select_period else "",
        "Calendar year": str(info.base_year or ""),
        "Rates": "Interpolated between the ages that the source gives" if info.interpolated else "",
        "Notes": info.notes,
        "Kept": "Comes with the program" if entry.bundled else "In your own library",
        "Id for scripts": info.id,
    }


class AboutPane(QScrollArea):
    def __init__(self, shared: LibraryController) -> None:
        super().__init__(widgetResizable=True)
        self._shared = shared

    def show_facts(self, mortality: Mortality, entry: Entry | None) -> None:
        name, detail = describe(mortality, self._shared)
        facts = _table_facts(entry) if entry else {name: detail}
        if mortality.law:
            facts["Formula"] = LAWS[mortality.law].formula
        page = QWidget()
        page.setProperty("role", "page")
        rows = QFormLayout(page, horizontalSpacing=28, verticalSpacing=10)
        rows.setContentsMargins(0, 16, 0, 0)
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for caption, text in facts.items():
            if text:
                words = label(text, wrap=True)
                words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                rows.addRow(label(caption, "muted"), words)
        self.setWidget(page)
