"""Reads a title, a heading or a row's label as facts, by a layout's keys.

Some facts are not keys of a layout, and are settled later or asked about: a bare `number`, a bare `sum`, the
amount that premiums are `priced_for`, and an `unknown` name.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from quoteapp.common.messages import message
from quoteapp.products.rate_cards.guessing.charges import MODAL_FACTORS, factor_sets, is_about_factors
from quoteapp.products.rate_cards.guessing.dates import limits_the_rates
from quoteapp.products.rate_cards.guessing.grids import is_age
from quoteapp.products.rate_cards.guessing.roles import roles_in
from quoteapp.products.rate_cards.phrases import (
    ANY,
    DATE,
    OTHER_LIVES,
    class_key,
    is_caution,
    matching_class,
    plain,
    said_in,
    tobacco_in,
)
from quoteapp.products.rate_cards.subject import CARD
from quoteapp.sheets.layouts.model import Place, Scalar

Facts = dict[str, Scalar]
LEFT_OUT = "left_out"
"""The fact of a label whose figures the user leaves out."""
OF_THE_FILE = (*CARD.settings, "frequency", "pay")
"""What a note anywhere in a file may say of all its figures."""
_JOINED = ("risk_class", "plan", "unknown")
_CLASS_WORDS = {"preferred", "standard", "substandard"}
_GRADES = {"plus", "super", "best", "elite", "select", "ultra", "regular", "smoker", "nonsmoker"}
_NEED_PLAIN_WORDS = {"sex", "tobacco", "term", "pay", "frequency", "per", "figure", "income_frequency"}
HARMLESS = frozenset(
    re.findall(
        r"\w+",
        "a all an are as at based basic below benefit by card chart death each effective from"
        " gross is issue age"
        " ages note on our payable payment payments period plan policy price purchase s schedule shown"
        " step table these to with you fur pour par le les",
    )
)
_FORM_NUMBER = re.compile(r"\W*(?:policy )?form (?:no |number |# ?)?[\w/-]*\d[\w./-]*(?: \([\d/-]+\))?\W*")
_NAME_AND_NUMBER = re.compile(r"(?:[^\d\s]+ ){1,4}(\d\d?)(?: [^\d\s]+){0,3}")
_ADJUSTS = re.compile(r"\b(?:per ?cent|pct|prozent|less|minus|more|off|extra|load\w*|rat(?:ed|ing))\b")
_BREAK = re.compile(r"[;|·]|(?<![Rr]s)(?<!\bRev)(?<!\bEd)\. |, (?!\d\d\b)| [-–—] (?![$€£]?\d)")
_USUAL_SHEET = re.compile(r"(?:sheet|tabelle|feuil|hoja|foglio|grid|table|page)? ?\d*")


def meaning(key: str, value: Scalar) -> object:
    dimension = CARD.dimensions.get("amount" if key == "sum" else key)
    return dimension.read(value, ".") if dimension else value


@dataclass
class Labels:
    """Reads labels. `classes` are the product's, and `meanings` are what the user says that labels mean.

    As it reads, it gathers the `remarks` that no fact accounts for, the labels that `disagree`, and `notes`.
    `numbered` has the names with a number, such as "Secure 10", which are remarks unless it is their term.
    `quoted` has the cells whose numbers are part of a remark. `doubts` has, by a charge's key, the words
    that may limit it to some of the rates.
    """

    classes: tuple[str, ...] = ()
    meanings: Mapping[str, str] = field(default_factory=dict)
    remarks: dict[str, None] = field(default_factory=dict)
    numbered: dict[str, int] = field(default_factory=dict)
    quoted: set[Place] = field(default_factory=set)
    doubts: dict[str, str] = field(default_factory=dict)
    disagree: dict[tuple[str, Scalar, Scalar], None] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)

    def merged(self, parts: Iterable[Mapping[str, Scalar]]) -> Facts:
        """Merge facts from the outermost label inwards. Names are joined; otherwise the inner label wins."""
        facts: Facts = {}
        for key, value in (item for part in parts for item in part.items()):
            if (before := facts.get(key, value)) != value and key in _JOINED:
                value = value if str(before) in str(value) or before == ANY else f"{before} {value}"
            elif before != value and meaning(key, before) != meaning(key, value):
                self.disagree[key, before, value] = None
            facts[key] = value
        return facts

    def heading(self, text: str, role: str | None = None, *, may_be_age: bool = False) -> Facts:
        """Read a heading, in which every word counts. With a `role`, any text is taken as a value of it."""
        said = said_in(text)
        code = f"{'class' if role == 'risk_class' else role} {text}"
        if (meant := self._meant(text, code)) is not None:
            return meant
        if role:
            return self._value(text, role)
        if re.fullmatch(r"\d{1,3}", text):
            return {"number": int(text)}
        if (
            may_be_age
            and is_age(text)
            and (re.search(r"\b(?:ages?|old)\b|\d ?(?:-|to) ?\d", plain(text)) or "term" not in said.facts)
        ):
            return self._value(text, "age")
        facts = dict(said.facts) | dict.fromkeys(said.torn & {"sex", "tobacco"}, ANY)
        if said.torn - {"sex", "tobacco"}:
            self.remarks[text] = None
        if (meant := self._meant(said.name, said.rest)) is not None:
            return {key: value for key, value in facts.items() if key != "tobacco"} | meant
        self._note_match(said.name)
        if not said.rest:
            return facts
        if self._is_class(said.name):
            return facts | {"risk_class": said.name}
        if re.fullmatch(r"band \w{1,3}", plain(said.rest)):
            return facts | {"band": said.rest}
        return facts | ({"plan": said.rest} if OTHER_LIVES.search(plain(text)) else {"unknown": said.name})

    def title(self, text: str) -> Facts:
        """Read a title.

        It may say anything, so words that are not clearly about the figures are `unknown`.
        """
        if (meant := self._meant(text)) is not None:
            return {key: value for key, value in said_in(text).facts.items() if key in OF_THE_FILE} | meant
        if re.match(r"\W*(?:[*†]|notes?\b)", plain(text)):
            return self.note(text)
        if (
            is_age(text)
            and not text.isdecimal()
            and "term" not in said_in(text).facts
            and (not re.search(r"\d\d.*\d\d", text) or _spans_few(text))
        ):
            return self._value(text, "age")
        clauses = self._clauses(text)
        if len(clauses) < len(_clauses(text)) and (other := OTHER_LIVES.search(plain(text))):
            clauses.append(text[other.start() : other.end()])
        parts = [self._clause(one) for one in clauses]
        # In "Male, Gold" the second part can only be the class.
        if len(parts) > 1 and parts[0].keys() == {"sex"} and parts[1].keys() - {"tobacco"} == {"unknown"}:
            self.remarks.pop(clauses[1], None)
            parts[1] = self.heading(said_in(clauses[1]).name, "risk_class")
        facts = self.merged(parts)
        return {key: value for key, value in facts.items() if key not in said_in(" ; ".join(clauses)).torn}

    def sheet(self, name: str) -> Facts:
        return {} if _USUAL_SHEET.fullmatch(plain(name)) and self._meant(name) is None else self.title(name)

    def note(self, text: str) -> Facts:
        """Read the unit and other settings from a footnote. What it says about the lives becomes a remark."""
        facts = self.merged(map(self._clause, self._clauses(text)))
        about_rates = re.search(
            r"\b(?:rates?|premiums?|figures|costs?|beitrag\w*|primes?|tarifs?)\b", plain(text)
        )
        taken = {
            key: facts[key] for key in OF_THE_FILE if key in facts and (about_rates or key != "frequency")
        }
        if facts.keys() - taken.keys() - {"unknown"}:
            self.remarks[text] = None
        return taken

    def _clauses(self, text: str) -> list[str]:
        """Return a text's clauses, except those on fees, discounts and the like, which make it a remark."""
        clauses = [one for one in _clauses(text) if not is_caution(one) or self._is_class(said_in(one).name)]
        if factor_sets(text):
            clauses = [one for one in clauses if not is_about_factors(one)]
        if len(clauses) < len(_clauses(text)):
            self.remarks[text] = None
        return clauses

    def _clause(self, text: str) -> Facts:
        said = said_in(text)
        facts, words = dict(said.facts), re.findall(r"[\w+-]+", said.name)
        named = None if _ADJUSTS.search(plain(text)) else _NAME_AND_NUMBER.fullmatch(said.rest)
        if named and not said.torn and facts.keys() <= {"kind", "term", "ages"}:
            self.numbered[text] = int(named[1])
        elif said.torn & {"frequency", "per", "ages", "figure"} or re.search(r"(?<![\w-])\d", said.rest):
            self.remarks[text] = None
        if limits_the_rates(text):
            self.remarks[text] = None
        if "kind" not in facts and not said.torn and re.search(r"\d.{0,9} term\b|\bterm.\d", plain(text)):
            facts["likely_kind"] = "term"
        # Outside a product's name, any other word may change what a phrase means, as in "up to 5 years".
        bearing = (facts.keys() | said.torn) & _NEED_PLAIN_WORDS and not facts.keys() & {
            "kind",
            "likely_kind",
        }
        if bearing and class_key(said.rest) - HARMLESS and not self._is_class(said.name):
            self.remarks[text] = None
        if "band" in facts and len(said.rest.split()) > 1 and not self._is_class(said.name):
            self.remarks[text] = None
            del facts["band"]
        if (meant := self._meant(said.name)) is not None:
            return {key: value for key, value in facts.items() if key != "tobacco"} | meant
        if said.rest and self._is_class(said.name):
            return facts | {"risk_class": said.name}
        if class_key(said.rest) & _CLASS_WORDS and facts.keys() & {"sex", "tobacco"}:
            usual = [word for word in words if class_key(word) <= _CLASS_WORDS | _GRADES | {"non"}]
            return facts | {"risk_class": " ".join(usual)}
        return facts | ({"unknown": said.rest} if said.rest and not roles_in(text) else {})

    def _is_class(self, name: str) -> bool:
        key = class_key(name)
        usual = bool(key & _CLASS_WORDS) and key <= _CLASS_WORDS | _GRADES
        return (
            usual
            or bool(name and matching_class(name, self.classes))
            or bool(re.fullmatch(r"class \w+", plain(name)))
        )

    def _value(self, text: str, role: str) -> Facts:
        if role in ("end_age", "pay_age"):
            return {"term" if role == "end_age" else "pay": f"to {text}" if text.isdecimal() else text}
        if role == "risk_class":
            self._note_match(text)
            name = f"Class {text}" if text.isdecimal() else ANY if plain(text) in ("all", ANY) else text
            return {role: name} | ({} if (use := tobacco_in(text)) is None else {"tobacco": use})
        shared = said_in(text).facts if role in ("age", "sex", "tobacco") and not text.isdecimal() else {}
        return {key: shared[key] for key in ("sex", "tobacco") if key in shared} | {role: text}

    def _note_match(self, name: str) -> None:
        if name and (match := matching_class(name, self.classes)) not in (None, name):
            self.notes[message("“{label}” is read as {name}.", label=name, name=match or "")] = None

    def _meant(self, *texts: str) -> Facts | None:
        """Return the facts that the user has given for one of these labels, or None."""
        found = (
            words
            for text in texts
            for label, words in self.meanings.items()
            if text and plain(label) == plain(text)
        )
        if (words := next(found, None)) is None:
            return None
        if plain(words) in ("leave out", "nothing"):
            return {LEFT_OUT: True} if plain(words) == "leave out" else {}
        facts = {"risk_class": words} if words in self.classes else Labels(self.classes).heading(words)
        renamed = {"unknown": "risk_class", "number": "term", "sum": "band"}
        return {renamed.get(key, key): value for key, value in facts.items()}


def _clauses(text: str) -> list[str]:
    """Split a text into clauses. Dates and lists of modal factors stay whole; a form number is dropped."""
    if found := MODAL_FACTORS.search(plain(text[:300])):
        return [
            *_clauses(text[: found.start()]),
            text[found.start() : found.end()],
            *_clauses(text[found.end() : 300]),
        ]
    text = text[:300]
    dates = [range(*found.span()) for found in re.finditer(rf"\b(?:{DATE})(?: - (?:{DATE}))?", plain(text))]
    breaks = (one.span() for one in _BREAK.finditer(text) if not any(one.start() in its for its in dates))
    ends = [0, *(at for span in breaks for at in span), len(text)]
    clauses = (text[start:stop] for start, stop in zip(ends[::2], ends[1::2], strict=True))
    return [one for one in clauses if one.strip() and not _FORM_NUMBER.fullmatch(plain(one))]


def _spans_few(text: str) -> bool:
    """Whether a title is a band of ages. A wide range, such as "Ages 18 to 65", only says what is sold."""
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    return len(numbers) < 2 or numbers[1] - numbers[0] < 20
