"""Sorts a grid's columns into labels and figures, and reads what each row and column says."""

import re
from collections.abc import Iterable
from functools import cache, cached_property
from itertools import pairwise

from quoteapp.common.errors import InputError
from quoteapp.common.messages import message
from quoteapp.products.rate_cards.amounts import amount_in
from quoteapp.products.rate_cards.guessing.grids import Grid, is_age, is_figure
from quoteapp.products.rate_cards.guessing.labels import Facts, Labels, meaning
from quoteapp.products.rate_cards.guessing.roles import role_of, roles_in
from quoteapp.products.rate_cards.phrases import LIFE, band_text, plain, said_in
from quoteapp.sheets.cells import broken_refusal, is_broken
from quoteapp.sheets.layouts.figures import is_no_figure

_NOT_RATES = re.compile(
    r"\b(?:fees?|codes?|id|dates?|effective|notes?|comments?|remarks?|commission|currency"
    r"|discount|total|page|no\.)"
)
_ONE_END = re.compile(
    r"(?:(?P<first>from|min\w*|ab)|up to|bis)\W+(?:\w+ )?(?:age|alter)"
    r"|(?:\w+ )?(?:age|alter)\W+(?:(?P<then>from|ab)|up to)\W*"
)
_NOT_OFFERED = re.compile(r"x|none|nil|refer|ic|not (?:available|offered|sold|applicable)", re.IGNORECASE)


def repeated(labels: Iterable[str]) -> list[str]:
    """Fill each empty label with the one before it."""
    last = ""
    return [last := label or last for label in labels]


class Columns:
    """A grid's columns by what they hold.

    `keys` maps each column of labels to its role, `worded` lists the columns of words that have no role, and
    `rated` lists the columns of figures.
    """

    def __init__(self, grid: Grid, labels: Labels) -> None:
        self.grid, self._labels = grid, labels
        self._cells = {at: [grid.texts[row][at] for row in grid.rows] for at in grid.columns}
        self._heads = self._headings()
        self.names = {at: " ".join(text for _, text in its) for at, its in self._heads.items()}
        self.keys = self._keys()
        rest = [at for at in grid.columns if at not in self.keys and any(self._cells[at])]
        worded = [at for at in rest if self._is_worded(at)]
        self.worded = [at for at in worded if not _NOT_RATES.search(plain(self.names[at]))]
        checked = {*self.keys, *self.worded}
        if broken := [one for one in grid.sheet.broken_cells(grid.rows) if one.column in checked]:
            raise InputError(broken_refusal(broken))
        self.rated = self._rated([at for at in rest if at not in worded])

    @cached_property
    def labels_down(self) -> dict[int, list[str]]:
        """Each column of labels with its empty cells filled, as when a layout is applied."""
        return {at: repeated(cells[at] for cells in self.grid.texts) for at in (*self.keys, *self.worded)}

    def column_facts(self, at: int, title_role: str | None) -> Facts:
        parts, role = [], None
        for row, text in self._heads[at]:
            if (named := role_of(text)) not in (None, "tobacco"):
                role = named
                continue
            role = role or self._row_role(row) or (title_role if text.isdecimal() else None)
            facts = (
                self._labels.heading(text, role, may_be_age="age" not in self.keys.values()) if role else {}
            )
            if not role or (said_in(text).facts and any(meaning(*item) is None for item in facts.items())):
                facts = self._labels.heading(text, may_be_age="age" not in self.keys.values())
            parts.append(facts)
            role = None
        if not self._heads[at] and len(self.rated) > 1:
            parts.append({"unheaded": True})
        return self._labels.merged(parts)

    def row_facts(self) -> dict[int, Facts]:
        """Return what each row's labels say. An empty label repeats the one above, unless it ends a range."""
        found, texts = {}, dict.fromkeys((*self.keys, *self.worded), "")
        words, known = cache(self._words), dict[tuple[str, str, str], Facts]()
        columns = {role: at for at, role in self.keys.items()}

        def key_facts(role: str) -> Facts:
            label = role, texts[columns[role]], texts.get(columns.get(f"{role}_to", -1), "")
            if label not in known:
                known[label] = self._key(role, texts)
            return known[label]

        for row in self.grid.rows:
            cells = self.grid.texts[row]
            alone = not any(cells[at] for at in texts)
            for at in texts:
                role = self.keys.get(at, "")
                ends = role.endswith("_to") and any(
                    cells[c] for c, its in self.keys.items() if its == role[:-3]
                )
                texts[at] = cells[at] if ends or (alone and role == "age") else cells[at] or texts[at]
            if any(role == "age" and not texts[at] for at, role in self.keys.items()):
                cell = self.grid.sheet.place(row, next(at for at, role in self.keys.items() if role == "age"))
                raise InputError(
                    message("{cell}: the age is missing; write it like 35, 18-25 or 65+", cell=cell)
                )
            parts = [*map(key_facts, self.keys.values())]
            parts += [words(texts[at]) for at in self.worded if texts[at]]
            found[row] = self._labels.merged(parts)
        bands = self._age_bands([str(facts.get("age")) for facts in found.values()])
        return {
            row: its | {"age": bands[str(its["age"])]} if its.get("age") in bands else its
            for row, its in found.items()
        }

    def _age_bands(self, ages: list[str]) -> dict[str, str]:
        """Map single ages to the bands that they stand for.

        That applies under a heading such as "From age" or "Age up to", and to a last age whose range has no
        end.
        """
        names = {role: plain(self.names[at]) for at, role in self.keys.items()}
        bare = sorted({int(age) for age in ages if age.isdecimal()})
        if "age_to" in names:
            is_open = len(bare) == 1 < len({*ages}) and ages[-1].isdecimal()
            return {ages[-1]: f"{ages[-1]}+"} if is_open else {}
        bound = _ONE_END.fullmatch(names.get("age", ""))
        if not (bound and all(map(str.isdecimal, ages))) or bare[-1] - bare[0] < len(bare):
            return {}
        if bound["first"] or bound["then"]:
            return {str(a): f"{a}-{b - 1}" for a, b in pairwise(bare)} | {str(bare[-1]): f"{bare[-1]}+"}
        return {str(b): f"{a + 1}-{b}" for a, b in pairwise(bare)} | {str(bare[0]): f"up to {bare[0]}"}

    def _words(self, text: str) -> Facts:
        facts = self._labels.title(text)
        if unknown := facts.pop("unknown", None):
            facts["plan"] = unknown if facts.keys() & {"sex", "tobacco", "term", "band", "age"} else text
        return facts

    def _key(self, role: str, texts: dict[int, str]) -> Facts:
        by_role = {its: texts[at] for at, its in self.keys.items()}
        text, end = by_role[role], by_role.get(f"{role}_to", "")
        if role == "band_to":
            text = "" if "band" in by_role or not text else band_text((None, amount_in(text)))
            return {"band": text} if text else {}
        if role == "age" and "age_to" in by_role and text.isdecimal() and end:
            text = f"{text}+" if end.endswith("+") else f"{text}-{end}"
        elif role == "band" and end and (low := amount_in(text)) is not None:
            text = band_text((low, amount_in(end)))
        if role == "age_to" or not text:
            return {"term": LIFE} if role == "term" else {}
        return self._labels.heading(text, role)

    def _row_role(self, row: int) -> str | None:
        """Return the role that the first cell of a row of headings gives to the others."""
        roles = roles_in(self.grid.texts[row][self.grid.lead].rstrip(":"))
        return next((role for role in roles if role != self.keys.get(self.grid.lead)), None)

    def _keys(self) -> dict[int, str]:
        keys: dict[int, str] = {}
        for at, cells in self._cells.items():
            if role := self._role(at, [text for text in cells if text]):
                keys[at] = role
        amounts = [at for at, role in keys.items() if role in ("band", "sum")]
        if len(amounts) > 1:  # Of "Band" and "Amount from", the one that is no code says more.
            best = max(
                amounts,
                key=lambda at: (
                    all(meaning("band", text) for text in self._cells[at] if text),
                    keys[at] == "band",
                ),
            )
            keys = {at: role for at, role in keys.items() if at == best or at not in amounts}
            self._cells |= {at: [] for at in amounts if at != best}
        firsts: dict[str, int] = {}
        for at, role in keys.items():
            if self._cells[other := firsts.setdefault(role, at)] != self._cells[at]:
                reason = message(
                    "the columns “{one}” and “{other}” give the same thing in different ways; leave one"
                    " of them",
                    one=self.names[other],
                    other=self.names[at],
                )
                raise InputError(reason)
        return {at: "band" if role == "sum" and "band_to" in firsts else role for at, role in keys.items()}

    def _role(self, at: int, cells: list[str]) -> str | None:
        """Return the role of a column of labels, or None.

        One headed Smoker may hold smokers' rates instead.
        """
        grid, last = self.grid, self._heads[at][-1][1] if self._heads[at] else ""
        if at == grid.lead and grid.aged:
            return "age"
        if at == grid.lead + 1 and grid.aged and plain(self.names[at]) in ("to", "max", "bis"):
            return "age_to"
        role = next(iter(roles_in(self.names[at]) or roles_in(last)), None)
        if role == "tobacco" and any(is_figure(text) and text not in ("0", "1") for text in cells):
            return None
        if at == grid.lead and role in (None, "age"):
            bare = [int(text) for text in cells if text.isdecimal()]
            counts_up = len(bare) > 2 and all(b == a + 1 for a, b in pairwise(bare))
            ranges = not all(is_figure(text) or "term" in said_in(text).facts for text in cells)
            if cells and all(map(is_age, cells)) and (ranges or (counts_up and not last)):
                if not ranges:
                    self._labels.notes[
                        message("The first column has no heading, and is read as the ages.")
                    ] = None
                return "age"
            return (
                "sum"
                if cells and all((amount_in(text) or 0) >= 1000 for text in cells) and (role or not last)
                else None
            )
        return role

    def _is_worded(self, at: int) -> bool:
        sound = [text for text in self._cells[at] if not (is_no_figure(text) or is_broken(text))]
        said = said_in(self.names[at]).facts
        for_rates = at != self.grid.lead and (is_figure(self.names[at]) or said.keys() - {"kind"})
        return (
            bool(sound)
            and not for_rates
            and not any(is_figure(t) or _NOT_OFFERED.fullmatch(t) for t in sound)
        )

    def _rated(self, columns: list[int]) -> list[int]:
        """Return the columns of rates, leaving out any columns of premiums, fees and the like beside them."""
        said = {at: said_in(self.names[at]) for at in columns}
        columns = [
            at for at in columns if self.names[at] or not all(map(is_broken, filter(None, self._cells[at])))
        ]
        kept = [
            at for at in columns if not _NOT_RATES.search(plain(self.names[at])) or "per" in said[at].facts
        ]
        rates = [
            at
            for at in kept
            if "per" in said[at].facts or re.search(r"\brat[ae]s?\b|\btarif", plain(self.names[at]))
        ]
        if len(self.keys) > 1 and any(
            not said[at].name and said[at].facts.keys() <= {"per", "frequency"} for at in rates
        ):
            return rates
        if len(self.keys) > 2 and not rates and any(said[at].facts and not said[at].name for at in kept):
            return [at for at in kept if said[at].facts.keys() - {"kind"} or is_figure(self.names[at])]
        return [at for at in kept if not rates or at in rates or "premium" not in plain(self.names[at])]

    def _headings(self) -> dict[int, list[tuple[int, str]]]:
        """Return each column's headings with their rows.

        A merged heading covers the empty cells to its right.
        """
        grid = self.grid
        headings: dict[int, list[tuple[int, str]]] = {at: [] for at in grid.columns}
        others, edges = [at for at in grid.columns if at != grid.lead], set[int]()
        for depth, row in enumerate(grid.heads):
            cells, lower = grid.texts[row], [grid.texts[one] for one in grid.heads[depth + 1 :]]
            labels = {at: cells[at] for at in others if cells[at]}
            under = [
                at for at in others if any(one[at] and role_of(one[at]) in (None, "tobacco") for one in lower)
            ]
            over = [at for at in labels if at in under]
            if over and over[0] != under[0] and not headings[under[0]]:
                labels |= self._centred(row, over, under)
            for left, at in pairwise(under):
                if at not in labels and left in labels and at not in edges and at == left + 1:
                    labels[at] = labels[left]
            edges |= {at for at in others if labels.get(at) != labels.get(at - 1)}
            for at, label in labels.items():
                headings[at].append((row, label))
        leads = [(row, text) for row in grid.heads if (text := grid.texts[row][grid.lead])]
        return headings | {grid.lead: leads[-1:]}

    def _centred(self, row: int, over: list[int], under: list[int]) -> dict[int, str]:
        """Spread headings that each stand somewhere above an equal share of the columns over that share."""
        width, rest = divmod(len(under), len(over))
        if rest or any(under.index(at) // width != index for index, at in enumerate(over)):
            reason = message(
                "{cell}: it is not clear which columns this heading is for; put each heading above the"
                " first of"
                " its columns",
                cell=self.grid.sheet.place(row, over[0]),
            )
            raise InputError(reason)
        return {at: self.grid.texts[row][over[index // width]] for index, at in enumerate(under)}
