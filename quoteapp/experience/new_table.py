"""Library tables made from a study's credibility-weighted result."""

from dataclasses import dataclass

from msgspec import structs

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.experience.columns import means_other_end
from quoteapp.experience.measures import Comparison, Measure, full_credibility
from quoteapp.experience.source import count_rows
from quoteapp.experience.study import Study
from quoteapp.library.building import scaled
from quoteapp.library.catalog import Library
from quoteapp.library.model import Entry, Table


@dataclass(frozen=True)
class Adjustment:
    """A table of the study, the experience that adjusts it, and the events behind that."""

    base: Table
    experience: Comparison
    events: int


def adjustments(study: Study, measure: Measure, *, separately: bool) -> list[Adjustment]:
    """Return an adjustment for each table, the chosen one first, from all lives or `separately` its own."""
    if not study.tables:
        raise InputError(
            message("a table is made from another, so the study needs one to compare with"), "table"
        )
    if other := next(filter(means_other_end, study.statuses), None):
        raise InputError(
            message(
                "a mortality table is made from deaths alone, and the study counts “{other}”", other=other
            ),
            "event",
        )
    if not study.total.events:
        raise InputError(message("the study has no deaths, so it gives no ground for a new table"))
    found = []
    for table, own in sorted(study.tables, key=lambda pair: pair[0].info.id != study.request.table):
        line = own if separately else study.total
        if (experience := line.by(measure)) is None:
            reason = (
                message("the study has no expected deaths")
                if measure == "count"
                else message("the study has no expected claims")
            )
            raise InputError(reason, "measure")
        if not 0 < experience.weighted <= 100:
            raise InputError(
                message(
                    "the result is {weighted:,.0f}% of the table; choose one closer to it",
                    weighted=100 * experience.weighted,
                )
            )
        found.append(Adjustment(table, experience, line.events))
    return found


def save_tables(
    study: Study, name: str, measure: Measure, library: Library, *, separately: bool
) -> list[Entry]:
    """Save the adjusted tables as one family, so that a quote picks one by the client's sex and smoking."""
    if not (name := " ".join(name.split())):
        raise InputError(message("the table needs a name"), "name")
    parts = adjustments(study, measure, separately=separately)
    factors = ", ".join(dict.fromkeys(f"{part.experience.weighted:.4%}" for part in parts))
    family = f"{name} ({factors} of {parts[0].base.info.family or parts[0].base.info.name})"
    dates = ", {} to {}".format(*study.period) if study.period else ""
    entries = []
    for part in parts:
        base, made = part.base.info, scaled(part.base, part.experience.weighted)
        whom = f", {base.sex.title()} {base.smoker.title()}".removesuffix(" Any") if len(parts) > 1 else ""
        info = structs.replace(
            made.info,
            name=name + whom,
            family=family,
            source=f"Experience study of {study.records.name}{dates}, on {base.name}",
            notes=_origin(study, part, measure, separately),
        )
        entries.append(library.add(Table(info, made.rates)))
    return entries


def _origin(study: Study, part: Adjustment, measure: Measure, separately: bool) -> str:
    found, base = part.experience, part.base.info
    studied = "policies" if study.period else "exposure records"
    only = "".join(f" Only {name} {' or '.join(values)}." for name, values in study.request.only.items())
    return (
        f"Each rate is {found.weighted:.2%} of that in {base.name} ({base.id}), and at most 1. The study had"
        f" {study.policies:,} {studied} and left out {count_rows(study.left_out):,} rows.{only}"
        f" {'The lives on this table' if separately else 'All its lives'} had {part.events:,} deaths"
        f" ({', '.join(study.statuses)}): by {measure}, {found.ratio:.2%} of expected, with a"
        f" {study.request.confidence * 100:g}% interval of {found.low:.2%} to {found.high:.2%}."
        f" Credibility is {found.credibility:.2%}; {full_credibility(study.request):,.0f} deaths give 100%."
        + "".join(f" Warning: {warning}." for warning in study.warnings)
    )
