"""One invented table, printed in many ways."""

import io
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quoteapp.library.importing.bands import spread_bands
from quoteapp.library.importing.files import read_again, read_bytes

AGES = range(101)
Q = [round(0.0004 + 0.00003 * 1.098**x, 6) for x in AGES]
W = [round(0.7 * q, 6) for q in Q]
L = [1e5 * float(np.prod(1 - np.array(Q[:x]))) for x in range(102)]


def read_pasted(text):
    return read_bytes(text.encode("utf-8-sig"), "Pasted table")


def lines(heading, row, ages=AGES):
    return "\n".join([*filter(None, [heading]), *map(row, ages)]) + "\n"


def across(label, values):
    return ";".join([label, *map(str, values)]) + "\n"


def rates(text):
    reading = read_pasted(text)
    assert not reading.questions
    return [found.table for found in reading.tables]


ONE = {
    "bare": lines("", lambda x: f"{x}\t{Q[x]}"),
    "spaces and commas": lines("", lambda x: f"{x} {Q[x]}".replace(".", ",")),
    "descending": lines("Age,qx", lambda x: f"{x},{Q[x]}", AGES[::-1]),
    "row numbers": lines(",age,qx", lambda x: f"{x + 1},{x},{Q[x]}"),
    "from and to": lines("Age from,Age to,qx", lambda x: f"{x},{x + 1},{Q[x]}"),
    "age last": lines("qx,Age", lambda x: f"{Q[x]},{x}"),
    "mx first": lines("x,mx,qx,Lx", lambda x: f"{x}-{x + 1},{Q[x] * 1.01},{Q[x]},{L[x + 1]}"),
    "px": lines("Edad;Probabilidad de supervivencia", lambda x: f"{x} años;{1 - Q[x]:.6f}"),
    "lx": lines("Vârsta;Supraviețuitori", lambda x: f"{x};{L[x]:,.6f}", range(102)),
    "bare lx": lines("", lambda x: f"{x}\t{L[x]}", range(102)),
    "bare life table": lines("", lambda x: f"{x}\t{L[x]:.2f}\t{L[x] - L[x + 1]:.2f}\t{Q[x]}"),
    "per cent": lines("Età;Probabilità di morte (%)", lambda x: f"{x};{100 * Q[x]:.4f}"),
    "per cent signs": lines("Age;qx (%)", lambda x: f"{x};{100 * Q[x]:.4f}%"),
    "1000 qx": lines("Age,1000qx", lambda x: f"{x},{1000 * Q[x]:.3f}"),
    "unit by size": lines("Alter;qx", lambda x: f"{x} Jahre;{1000 * Q[x]:.3f}"),
    "unit by survivors": lines("x;lx;qx", lambda x: f"{x};{L[x]:.0f};{1e5 * Q[x]:.1f}"),
    "across": "A title\n" + across("Âge", AGES) + across("Quotient de mortalité", Q),
    "aligned": lines(
        "A title\n\nAge     Survivors   Probability of dying",
        lambda x: f"{x:3}     {L[x]:9,.0f}   {Q[x]:20.6f}".replace(",", " "),
    ),
    "two pages": lines("Age,qx", lambda x: f"{x},{Q[x]}", range(50))
    + lines("\nAge,qx", lambda x: f"{x},{Q[x]}", range(50, 101)),
    "folded": lines(
        "Age,qx,Age,qx", lambda x: f"{x},{Q[x]}," + (f"{x + 51},{Q[x + 51]}" if x < 50 else ","), range(51)
    ),
    "indicators": lines("Indicator,Age,Value", lambda x: f"mx,{x},{Q[x] * 1.01}")
    + lines("", lambda x: f"qx,{x},{Q[x]}"),
}
TWO = {
    "wide": lines("Age,Male,Female", lambda x: f"{x},{Q[x]},{W[x]}"),
    "qy": lines("x,qx,qy", lambda x: f"{x},{Q[x]},{W[x]}"),
    "long": lines("Year,Age,Sex,qx", lambda x: f"2020,{x},M,{Q[x]}\n2020,{x},F,{W[x]}"),
    "stacked": lines("Hombres\nEdad,qx", lambda x: f"{x},{Q[x]}")
    + lines("Mujeres\nEdad,qx", lambda x: f"{x},{W[x]}"),
    "centred": lines(",,Males,,,Females,\nAge,qx,mx,ex,qx,mx,ex", lambda x: f"{x},{Q[x]},1,2,{W[x]},1,2"),
    "across": across("Alter", AGES) + across("Männer", Q) + across("Frauen", W),
}


@pytest.mark.parametrize("layout", ONE)
def test_one_table(layout):
    (table,) = rates(ONE[layout])
    assert table.rates.first_age == 0
    assert table.rates.qx == pytest.approx(Q, abs=1e-7)


@pytest.mark.parametrize("layout", TWO)
def test_two_sexes_share_a_family(layout):
    men, women = rates(TWO[layout])
    assert (men.rates.qx.tolist(), women.rates.qx.tolist()) == (Q, W)
    assert (men.info.sex, women.info.sex) == ("male", "female")
    assert men.info.family == women.info.family
    assert men.info.name != women.info.name


def test_deaths_of_a_whole_cohort():
    (table,) = rates(lines("Age,dx", lambda x: f"{x},{L[x] - (L[x + 1] if x < 100 else 0)}"))
    assert table.rates.qx == pytest.approx([*Q[:100], 1])


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Age,mx", Q),
        ("Age,Central death rate", Q),
        ("Age,Lapse rate", Q),
        ("Lapse rates\nAge,Male", Q),
        ("Death rates (mx)\nAge,Male", Q),
        ("Age,Premium", Q),
        ("Age,Dx", L),
        ("Age,Exposure", L),
        ("Age,Population", L),
        ("Age,Deaths", [round(7000 * q) for q in Q]),
    ],
)
def test_other_figures_never_pass(heading, values):
    reading = read_pasted(lines(heading, lambda x: f"{x},{values[x]}"))
    assert not reading.tables
    assert reading.refused


def test_a_scale_is_kept_as_a_scale():
    reading = read_pasted(lines("Improvement rates\nAge,2020,2021+", lambda x: f"{x},-0.002,0.01"))
    (scale,) = reading.scales
    assert not reading.tables
    assert (scale.rates.first_year, scale.rates.rates[40].tolist()) == (2020, [-0.002, 0.01])


def select_row(shift):
    return lambda x: f"{x},{W[x]},{W[x + shift] * 1.25},{Q[x + 2 * shift]}"


@pytest.mark.parametrize(
    "text",
    [
        lines("[x],q[x],q[x]+1,qx+2", select_row(1), range(30, 70)),
        lines("Issue age,1,2,Ultimate", select_row(1), range(30, 70)),
        lines("Attained age,Duration 0,Duration 1,Durations 2+", select_row(0), range(30, 70)),
        lines("Issue age,Duration,qx", lambda x: f"{x},1,{W[x]}\n{x},2,{W[x + 1] * 1.25}", range(30, 70))
        + lines("\nAttained age,Ultimate", lambda x: f"{x},{Q[x]}"),
    ],
    ids=["symbols", "issue age", "attained age", "long"],
)
def test_select_rates(text):
    (table,) = rates(text)
    assert table.rates.rates_from(40)[:4].tolist() == [W[40], W[41] * 1.25, Q[42], Q[43]]


@pytest.mark.parametrize(
    ("text", "option", "answer", "expected"),
    [
        (lines("Age,Dur 0,Dur 1,Ultimate", select_row(0), range(30, 70)), "select_by", "attained", Q[60]),
        (
            lines("Age;qx per 1000", lambda x: f"{x};{1000 * Q[x]:.3f}", range(55, 66)),
            "decimal_mark",
            ".",
            Q[60],
        ),
        (lines("Age,qx (%)", lambda x: f"{x},{1000 * Q[x]:.3f}"), "per", 1000, Q[60]),
        (lines("Age,Death rate", lambda x: f"{x},{Q[x]}"), "figure", "qx", Q[60]),
    ],
    ids=["select", "decimal", "unit", "kind"],
)
def test_a_doubt_is_asked_and_settled(text, option, answer, expected):
    reading = read_pasted(text)
    question = reading.questions[0]
    assert question.about == option
    choice = next(choice for choice in question.choices if choice.value == answer)
    reading = read_again(reading, reading.proposal.answered(question, choice))
    assert not reading.questions
    assert reading.tables[0].table.rates.rates_from(60, 5)[0] == expected


@pytest.mark.parametrize("row", ["", "40,0.0O2\n", "4O,0.002\n", "40,0.002\n40,0.003\n"])
def test_a_bad_row_leaves_a_named_gap_and_shifts_nothing(row):
    (found,) = read_pasted(lines("Age,qx", lambda x: f"{x},{Q[x]}").replace(f"40,{Q[40]}\n", row)).tables
    assert np.isnan(found.table.rates.qx[40])
    assert found.table.rates.qx[41:].tolist() == Q[41:]
    assert 40 in [finding.age for finding in found.findings]


def test_bands_keep_their_probability():
    text = lines("Age,nqx", lambda x: f"{x}-{x + 4},{1 - L[x + 5] / L[x]}", range(0, 90, 5)) + "90+,1"
    (table,) = rates(text)
    assert table.info.interpolated
    assert table.rates.last_age == 89
    assert np.prod(1 - table.rates.qx[60:65]) == pytest.approx(L[65] / L[60])
    assert table.rates.qx[60:65] == pytest.approx(Q[60:65], rel=0.01)


def test_yearly_rates_at_some_ages_are_not_taken_for_bands():
    reading = read_pasted(lines("Age,qx", lambda x: f"{x},{Q[x]}", range(20, 90, 5)))
    assert not reading.tables
    assert "only some ages" in reading.refused[0]


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 10), st.floats(0, 1)), min_size=1, max_size=8))
def test_any_bands_keep_their_probability(bands):
    edges = np.cumsum([0, *(width for width, _ in bands)]).tolist()
    qx = spread_bands(edges, [rate for _, rate in bands])
    for start, (width, rate) in zip(edges, bands, strict=False):
        assert 1 - np.prod(1 - qx[start : start + width]) == pytest.approx(rate, abs=1e-9)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    st.sampled_from([";", "\t", "|", ",", "    "]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(".,"),
    st.integers(0, 80),
)
def test_any_way_of_saving_reads_the_same(encoding, separator, end, mark, first):
    quote = '"' * (separator == mark)
    text = lines(
        f"Männer\n\nAge{separator}qx",
        lambda x: f"{x:3}{separator}{quote}{f'{Q[x]:.6f}'.replace('.', mark)}{quote}",
        range(first, 101),
    )
    (found,) = read_bytes(text.replace("\n", end).encode(encoding), "any").tables
    assert (found.table.rates.first_age, found.table.rates.qx.tolist()) == (first, Q[first:])
    assert found.table.info.name == "Männer"


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(
        st.sampled_from(["Age", "qx", "lx", "dx", "px", "1", "2", "Ultimate", "", "Scale", "2020"]),
        max_size=4,
    ),
    st.lists(
        st.lists(st.sampled_from(["0", "1", "5", "0.01", "-3", "", "x", "1,000", "1-4"]), max_size=3),
        max_size=7,
    ),
    st.sampled_from([0, 1, 5]),
)
def test_odd_cells_give_tables_or_a_reason(headings, rows, step):
    text = lines(
        ";".join(["Age", *headings]), lambda at: ";".join([str(at * step), *rows[at]]), range(len(rows))
    )
    reading = read_pasted(text)
    assert reading.tables or reading.scales or reading.refused


def test_a_first_row_without_an_age_is_reported():
    reading = read_pasted(lines("Age,qx", lambda x: f"{x or 'n/a'},{Q[x]}"))
    assert reading.tables[0].table.rates.first_age == 1
    assert "“n/a” is no age" in reading.refused[0]


def test_ages_with_exponents():
    assert rates(lines("Age,qx", lambda x: f"{x:.2E},{Q[x]:.6E}"))[0].rates.qx.tolist() == Q


@pytest.mark.parametrize("heading", ["m.e.(qx)", "s.e. (qx)", "SD(qx)", "Error of qx", "log qx"])
def test_a_function_of_the_rates_is_no_table(heading):
    (table,) = rates(lines(f"Age,qx,{heading}", lambda x: f"{x},{Q[x]},{Q[x] / 20:.7f}"))
    assert table.rates.qx.tolist() == Q


@pytest.mark.parametrize(("men", "women"), [("M", "F"), ("H", "M"), ("H", "F"), ("m", "w"), ("MNS", "FNS")])
@pytest.mark.parametrize("long", [False, True])
def test_codes_for_the_sexes(men, women, long):
    text = lines(f"Age,{men},{women}", lambda x: f"{x},{Q[x]},{W[x]}")
    if long:
        text = lines(
            "indicator,sex,age,period,value",
            lambda x: f"qx,{men},{x},2022,{Q[x]}\nqx,{women},{x},2022,{W[x]}",
        )
    found = {table.info.sex: table.rates.qx.tolist() for table in rates(text)}
    assert found == {"male": Q, "female": W}


def test_lapse_rates_by_policy_year_are_refused_by_name():
    reading = read_pasted(lines("Duration,Lapse rate", lambda x: f"{x},{0.1 / x:.4f}", range(1, 21)))
    assert not reading.tables
    assert "lapse rates" in reading.refused[0]


def test_an_export_of_the_society_of_actuaries_keeps_its_number():
    (table,) = rates(
        lines("Table Name:,Some\nTable Identity:,9017\n\nRow\\Column,1", lambda x: f"{x},{Q[x]}")
    )
    assert table.info.soa_number == 9017


def test_infancy_does_not_tilt_the_band_after_it():
    spread = spread_bands([0, 1, 5, 10, 15], [0.006, 0.0011, 0.0006, 0.0008])
    assert spread[1] > spread[4] > spread[5]


def test_an_opendocument_spreadsheet():
    kind, data = "application/vnd.oasis.opendocument.spreadsheet", io.BytesIO()
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'.format
    rows = [text("Age") + text("qx"), *(number(x) + number(Q[x]) for x in AGES)]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(data, "w") as book:
        book.writestr("mimetype", kind)
        book.writestr("META-INF/manifest.xml", "<manifest/>")
        book.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="q">'
            + "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
            + "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    (found,) = read_bytes(data.getvalue(), "rates.ods").tables
    assert found.table.rates.qx.tolist() == Q


@pytest.mark.parametrize("spelling", ["MALE", "male.", "ｍａｌｅ"])
def test_a_key_spelt_another_way_does_not_split_a_table(spelling):
    text = lines("sex,age,qx", lambda x: f"{spelling if x == 50 else 'male'},{x},{Q[x]}\nfemale,{x},{W[x]}")
    assert [table.rates.qx.tolist() for table in rates(text)] == [Q, W]


def test_a_misspelt_key_is_reported():
    reading = read_pasted(
        lines("sex,age,qx", lambda x: f"{'male' if x else 'mael'},{x},{Q[x]}\nfemale,{x},{W[x]}")
    )
    assert [found.table.rates.first_age for found in reading.tables if found.table.info.sex == "male"] == [1]
    assert len(reading.tables) == 2
    assert "mael" in reading.refused[0]


def test_an_end_without_a_number_is_reported():
    (found,) = read_pasted(lines("age,qx", lambda x: f"{x},{Q[x] if x < 100 else 'n/a'}")).tables
    assert found.table.rates.last_age == 99
    assert "left off: 100" in found.assumptions[0]


@pytest.mark.parametrize(
    "text",
    [
        lines("Life tables\nMales,,,Females\nage,qx,,age,qx", lambda x: f"{x},{Q[x]},,{x},{W[x]}"),
        lines("Males,,,Females\nage,qx,,age,qx", lambda x: f"{x},{Q[x]},,{x},{W[x]}"),
        lines("Life tables\n,Males,,,Females\nage,qx,,age,qx", lambda x: f"{x},{Q[x]},,{x},{W[x]}"),
        lines("Males\nage,qx", lambda x: f"{x},{Q[x]}") + lines("\nFemales\nage,qx", lambda x: f"{x},{W[x]}"),
        lines(
            "Age,MaleDeathProb,MaleLifeExp,FemaleDeathProb",
            lambda x: f"{x},{Q[x]},{80 - x * 0.78:.2f},{W[x]}",
        ),
    ],
    ids=["side by side", "no title", "over the rates", "stacked", "camel case"],
)
def test_each_table_has_the_sex_that_stands_over_it(text):
    men, women = rates(text)
    assert (men.info.sex, men.rates.qx.tolist()) == ("male", Q)
    assert (women.info.sex, women.rates.qx.tolist()) == ("female", W)
    assert "Males" not in women.info.name


def test_a_number_above_the_ultimate_column_does_not_make_it_a_duration():
    heading = "Edition,0\nIss. Age,1,2,Ult.,Att. Age"
    row = "{},{:.7f},{:.7f},{},{}".format
    (table,) = rates(
        lines(heading, lambda x: row(x, Q[x] / 2, Q[x + 1] * 0.8, Q[x + 2], x + 2), range(20, 90))
    )
    assert table.rates.rates_from(40)[:3] == pytest.approx([Q[40] / 2, Q[41] * 0.8, Q[42]])


def test_an_absurdly_large_cell_is_a_missing_rate():
    (found,) = read_pasted(lines("age,px", lambda x: f"{x},{1e300 if x == 50 else 1 - Q[x]}")).tables
    assert np.flatnonzero(np.isnan(found.table.rates.qx)).tolist() == [50]


@pytest.mark.parametrize("years", ["1.0;2.0", "1,00;2,00", "1.00E+00;2.00E+00"])
def test_policy_years_may_be_written_with_decimals(years):
    heading = f"Issue age;{years};Ultimate"
    [table] = rates(lines(heading, lambda x: f"{x};{W[x]};{W[x + 1]};{Q[x + 2]}", range(30, 80)))
    assert table.rates.rates_from(40)[:4].tolist() == [W[40], W[41], Q[42], Q[43]]
