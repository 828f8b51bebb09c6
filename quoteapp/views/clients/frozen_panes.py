"""What a saved quote holds, shown from its record alone."""

from collections.abc import Iterator

from msgspec import structs
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from quoteapp import formats
from quoteapp.products.application import Health
from quoteapp.products.offer import Offer
from quoteapp.products.periods import period_words
from quoteapp.products.record import Record
from quoteapp.reports import words
from quoteapp.reports.request_words import FREQUENCIES
from quoteapp.views.widgets.data_table import Column, DataTable
from quoteapp.views.widgets.labels import label, say


class PremiumPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines = DataTable("Lines of the premium", stretch=1)
        self.instalments = DataTable("The premium at each frequency")
        self.notes = label(role="muted", wrap=True)
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 10, 0, 0)
        row.setSpacing(12)
        row.addWidget(self.lines, 11)
        row.addWidget(self.instalments, 8)
        column.addLayout(row, 1)
        column.addWidget(self.notes)

    def show_record(self, record: Record) -> None:
        offer = record.offer
        single = offer.frequency == "single"
        lines = [(one.label, words.line_detail(one), one.premium) for one in offer.lines]
        self.lines.show_rows(
            [Column("Line"), Column(""), Column("Premium" if single else "A year", formats.money)],
            [*lines, ("Total", "", offer.yearly)],
        )
        self.instalments.show_rows(
            [Column("Paid"), *(Column(title, formats.money) for title in ("Premium", "A year", "In all"))],
            [(FREQUENCIES[one.frequency], one.premium, one.a_year, one.total) for one in offer.instalments],
        )
        notes = [*words.premium_steps(offer), words.age_rise(offer), words.bargain(offer)]
        say(self.notes, "\n".join(filter(None, notes[-6:])))


class YearsPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table = DataTable("Values by year")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 10, 0, 0)
        column.addWidget(self.table)

    def show_record(self, record: Record) -> None:
        columns = words.year_columns(record.offer)
        self.table.show_rows(
            [Column(one.title, one.format, one.tip) for one in columns],
            [[one.value(year) for one in columns] for year in record.offer.years],
        )


class FactsPane(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("People and basis")

    def show_record(self, record: Record) -> None:
        page = QWidget()
        page.setProperty("role", "page")
        form = QFormLayout(page, horizontalSpacing=24)
        form.setContentsMargins(0, 12, 6, 0)
        basis = [(caption, formats.numbers_in(text)) for caption, text in record.offer.basis]
        for caption, text in (*_people(record.offer), *basis, ("Priced by", f"quoteapp {record.program}")):
            said = label(text, wrap=True)
            said.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            form.addRow(label(caption, "muted"), said)
        self.setWidget(page)


def _people(offer: Offer) -> Iterator[tuple[str, str]]:
    application = offer.application
    for index, insured in enumerate(offer.insured):
        caption, about = "Second person" if index else "Insured", words.person(offer, index)
        if index >= len(application.insured):
            yield caption, about
            continue
        person = application.insured[index]
        born = f"born {formats.long_date(person.birth_date)}" if person.birth_date else ""
        yield caption, " · ".join(filter(None, [person.name, about, born, "uses tobacco" * person.tobacco]))
        if person.flat_extra:
            lasts = "" if person.flat_extra_years is None else f" for {period_words(person.flat_extra_years)}"
            yield "Flat extra", f"{formats.money(person.flat_extra)} per thousand{lasts}"
        if person.health is not None:
            yield "Health sheet", "; ".join(_health(person.health)) or "Nothing to declare"
        if insured.reasons:
            yield "Class", " ".join(map(formats.sentence, insured.reasons))
    for caption, name in (("Owner", application.owner), ("Beneficiary", application.beneficiary)):
        if name:
            yield caption, name
    yield from words.riders(offer)


def _health(health: Health) -> Iterator[str]:
    length, weight = ("in", "lb") if health.units == "us" else ("cm", "kg")
    patterns = {
        "height": f"Height {{}} {length}",
        "weight": f"Weight {{}} {weight}",
        "tobacco_free_years": "Years without tobacco {}",
        "systolic": "Systolic pressure {}",
        "diastolic": "Diastolic pressure {}",
        "cholesterol": "Cholesterol {}",
        "cholesterol_ratio": "Cholesterol ratio {}",
        "family_deaths": "Early deaths in the family {}",
    }
    for name, value in structs.asdict(health).items():
        if name in patterns and value is not None:
            yield patterns[name].format(formats.plain(value))
    for caption, listed in (("Illnesses", health.illnesses), ("Hazards", health.hazards)):
        if listed:
            yield f"{caption}: {', '.join(listed).replace('_', ' ')}"
    if health.refused_before:
        yield "Refused cover before"
