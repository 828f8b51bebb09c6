"""Select rates, whose rows may be ages at selection or attained ages."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from quoteapp.common.messages import message
from quoteapp.library.importing import words
from quoteapp.library.importing.guessing.drafts import measure, subject
from quoteapp.library.importing.guessing.naming import describe
from quoteapp.library.importing.guessing.panels import Panel, Series, check_whole
from quoteapp.library.importing.guessing.plans import Plan, blocks_of, keys_of, per, side_by_side
from quoteapp.library.importing.guessing.ultimate import ultimate_plan
from quoteapp.library.importing.guessing.uniting import Draft
from quoteapp.library.importing.guessing.units import Settled, settle_unit
from quoteapp.library.importing.model import SELECT_BY, ReadOptions, SelectBy
from quoteapp.library.importing.subject import ULTIMATE
from quoteapp.library.importing.words import duration_of, is_ultimate
from quoteapp.sheets.layouts.ages import AgeSpan
from quoteapp.sheets.layouts.model import Block, Layout, Scalar
from quoteapp.sheets.layouts.proposal import Choice, setting_question

_BY_ATTAINED = r"\[x ?- ?\w\]|attained|atteint|erreicht|raggiunt|alcanzad|atins"
_BY_SELECTION = (
    r"issue|\biss\b|entry|selection|select age|\[x\]|eintritt|entree|souscription|ingresso|entrada|intrare"
)


@dataclass(frozen=True, eq=False)
class SelectDraft:
    """Series by years since selection, counted from 0, with the ultimate rates if they stand alongside."""

    panel: Panel
    subject: tuple[str, ...]
    years: dict[int, Series]
    ultimate: Series | None

    @property
    def series(self) -> list[Series]:
        return [*self.years.values(), *filter(None, [self.ultimate])]


def find_select(panel: Panel, series: list[Series]) -> list[SelectDraft]:
    groups: dict[tuple[str, ...], list[dict[int, Series]]] = {}
    ultimates: dict[tuple[str, ...], list[Series]] = {}
    for one in series:
        if measure(one) not in (None, "qx", "lx"):
            continue
        about = tuple(
            label
            for label in subject(one)
            if duration_of(label) is None and not (is_ultimate(label) or words.names_duration(label))
            if not words.says(r"^select\w*( rates| period)?$", label)
        )
        years = [year for year in map(duration_of, one.labels) if year is not None]
        if years and (words.measure_of(one.labels[-1]) or not is_ultimate(one.labels[-1])):
            sets = groups.setdefault(about, [{}])
            if years[-1] in sets[-1]:
                sets.append({})
            sets[-1][years[-1]] = one
        elif words.says(r"^select$", *one.labels[-1:]):
            groups.setdefault(about, [{}])[-1][0] = one
        elif any(map(is_ultimate, one.labels)):
            ultimates.setdefault(about, []).append(one)
    drafts = []
    for about, sets in groups.items():
        for columns in sets:
            first = min(columns)
            alike = [
                one
                for one in ultimates.get(about, [])
                if (measure(one) == "lx") == (measure(columns[first]) == "lx")
            ]
            ultimate = alike[0] if alike else None
            if ultimate:
                ultimates[about].remove(ultimate)
            by_issue = words.says(_BY_SELECTION, panel.age_heading)
            if first <= 1 and (
                ultimate or by_issue or (len(columns) > 1 and max(columns) < 2 * len(columns) + 1)
            ):
                years_on = {year - first: one for year, one in sorted(columns.items())}
                drafts.append(SelectDraft(panel, about, years_on, ultimate))
    return drafts


def find_partners(drafts: Sequence[Draft | SelectDraft]) -> dict[SelectDraft, Draft]:
    """Pair select rates that have no ultimate column with the table that holds their ultimate rates."""
    partners: dict[SelectDraft, Draft] = {}
    for place, draft in enumerate(drafts):
        if isinstance(draft, Draft) or draft.ultimate:
            continue
        mine = describe(draft.panel, draft.subject)
        for other in drafts[place + 1 :]:
            if isinstance(other, SelectDraft) or other in partners.values():
                continue
            theirs, labels = describe(other.panel, other.subject), other.first.labels
            called = words.says(r"\bult|attained", *labels, other.panel.age_heading, *other.panel.context)
            follows = other is drafts[place + 1] and other.panel.sheet_name == draft.panel.sheet_name
            same_lives = theirs.sex in (mine.sex, "unknown") and theirs.smoker in (mine.smoker, "any")
            if (called or follows) and same_lives:
                partners[draft] = other
                break
    return partners


def select_plan(draft: SelectDraft, partner: Draft | None, said: ReadOptions) -> Plan:
    """Propose a select table. `partner` has its ultimate rates, if they are printed as a separate table."""
    check_whole(draft.series)
    keyed = said.select_by or _keyed_by(draft, partner is not None)
    survivors = measure(draft.years[0]) == "lx"
    unit = Settled(said.unit or "probability") if said.unit or survivors else _unit(draft, keyed)
    fixed: dict[str, Scalar] = {"figure": "lx"} if survivors else per(unit.unit)
    if keyed == "attained":
        fixed["select_by"] = keyed
    if draft.ultimate and draft.ultimate.ages[-1].last is None:
        fixed["keep_open_age"] = True
    columns = (b for year, one in draft.years.items() for b in blocks_of(one, fixed | {"duration": year + 1}))
    blocks = [*side_by_side([*columns], "duration")]
    if draft.ultimate:
        if keyed != "attained" and not _ultimate_at_row_age(draft):
            fixed = fixed | {"ultimate_age": "after_select"}
        blocks += blocks_of(draft.ultimate, fixed | {"duration": ULTIMATE})
    questions = unit.questions(keys := keys_of(blocks))
    if not keyed:
        text = message("Are the rows of the select rates ages at selection or attained ages?")
        asked = setting_question("select_by", text, SELECT_BY, keys)
        apart = Choice(
            "neither", message("neither: each column is a table of its own"), partial(_apart, keys)
        )
        questions.append(replace(asked, offered=(*asked.offered, apart)))
    if partner:
        following = ultimate_plan(partner, replace(said, kind="qx" if "qx" in partner.columns else None))
        blocks += [replace(block, fixed={**block.fixed, "duration": ULTIMATE}) for block in following.blocks]
        questions += following.questions
    return Plan(describe(draft.panel, draft.subject), blocks, [*unit.notes], questions)


def _unit(draft: SelectDraft, keyed: SelectBy | None) -> Settled:
    years = max(draft.years)
    last, later = draft.ultimate or draft.years[years], 0 if keyed == "attained" else years
    return settle_unit(
        draft.panel, replace(last, ages=tuple(AgeSpan(a + later, a + later) for a in last.starts))
    )


def _apart(keys: tuple[str, ...], layout: Layout) -> Layout:
    """Turn each policy year of these blocks into a separate table, named after the year."""

    def renamed(block: Block) -> Block:
        fixed = dict(block.fixed)
        if "duration" in fixed:
            fixed["name"] = f"{fixed.get('name', '')}, {fixed.pop('duration')}"
        elif "duration" in block.across:
            return replace(block, across={"name": block.across["duration"]})
        return replace(block, fixed=fixed)

    return replace(layout, blocks=tuple(renamed(one) if one.key in keys else one for one in layout.blocks))


def _keyed_by(draft: SelectDraft, ultimate_follows: bool) -> SelectBy | None:
    """Tell issue ages from attained ages by the headings, or else by the ages where the columns end."""
    panel = draft.panel
    labels = [label for one in draft.years.values() for label in one.labels]
    for texts in (labels, [panel.age_heading], [title for title in panel.titles if "[" in title]):
        attained, selection = words.says(_BY_ATTAINED, *texts), words.says(_BY_SELECTION, *texts)
        if attained != selection:
            return "attained" if attained else "selection"
    last = max(draft.years)
    early, late = draft.years[0].starts, draft.years[last].starts
    if last and last in (late[0] - early[0], late[-1] - early[-1]):
        return "attained"
    return "selection" if late[-1] < early[-1] or late[0] < early[0] or ultimate_follows else None


def _ultimate_at_row_age(draft: SelectDraft) -> bool:
    """Whether the ultimate column is for the row's own age, which puts it below the last select rate."""
    last, ultimate = draft.years[max(draft.years)], draft.ultimate
    if ultimate is None or measure(ultimate) == "lx" or words.says(r"x ?\+", *ultimate.labels):
        return False
    rates = dict(zip(ultimate.starts, ultimate.values, strict=True))
    lower = [
        rates[age] < rate
        for age, rate in zip(last.starts, last.values, strict=True)
        if age in rates and age > 30
    ]
    return words.says(r"^q ?\(?x\)?$", *ultimate.labels) or 2 * sum(lower) > len(lower)
