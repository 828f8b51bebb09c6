from datetime import date
from decimal import Decimal

import msgspec
import pytest

from quoteapp.common.language import sentence, shown, tr_n, translating
from quoteapp.common.messages import Money, any_of, as_fraction, in_files, message, message_n, years_words
from quoteapp.common.phrases import Phrase, message_of, phrase_of
from tests.pseudo import Pseudo

RICH = message(
    "{name} pays {premium} at {rate:.2f}% from {day}, for {terms}",
    name="Ann {x}",
    premium=Money(Decimal("1234.5"), "EUR"),
    rate=4.5,
    day=date(2027, 1, 2),
    terms=any_of(map(years_words, (1, 10, 20))),
)


def test_a_message_is_its_english():
    assert RICH == "Ann {x} pays EUR 1,234.50 at 4.50% from 2027-01-02, for 1 year, 10 years or 20 years"


@pytest.mark.parametrize("locale", ["de_DE"], indirect=True)
def test_values_follow_the_locale():
    assert shown(RICH).startswith("Ann {x} pays 1.234,50\u00a0€ at 4,50% from 2. Januar 2027")


def test_nested_messages_are_translated_and_a_users_text_is_not():
    with translating(Pseudo()):
        assert shown(message("{name} is {age}", name="Ann", age=years_words(1))) == "Ann ïš 1 ýéáŕ"
        assert tr_n("{count} day", "{count} days", 2) == "2 ďáýš"
        assert shown("Plain") == "Plain"


def test_a_hint_for_files_stays_out_of_the_window():
    hinted = as_fraction(message("this is too high"))
    assert "as a fraction" in hinted and sentence(hinted) == "This is too high."
    assert sentence(message("{file} is empty", file="rates.csv")) == "rates.csv is empty."
    assert sentence(message("{fault}; try again", fault=hinted)) == "This is too high; try again."


@pytest.mark.parametrize("text", [RICH, message_n("one {x}", "{count} {x}", 3, x=Money(5, round=True))])
def test_a_stored_message_comes_back_whole(text):
    back = message_of(msgspec.json.decode(msgspec.json.encode(phrase_of(text)), type=Phrase))
    assert (back, shown(back)) == (text, shown(text))


@pytest.mark.parametrize("value", [Phrase("x", "int"), Phrase("1e999", "decimal"), Phrase("a", "text")])
def test_a_damaged_phrase_is_passed_over(value):
    assert message_of(Phrase("{a:.2f}", values={"a": value})) is None
    assert message_of(Phrase("{b}", values={"a": value})) is None


def test_a_stored_message_keeps_both_its_wordings():
    inner = in_files("2 thousand", message("{amount:,} in all", amount=2000))
    again = message_of(phrase_of(message("{how}, less 5%", how=inner)))
    assert (again, shown(again)) == ("2 thousand, less 5%", "2,000 in all, less 5%")
