"""`quoteapp study`: actual to expected, Cox regression and GLMs on a file of records."""

import argparse
from pathlib import Path

from quoteapp.cli.options import (
    Commands,
    add_command,
    add_sheet_options,
    fields_as_options,
)

_COLUMNS = {
    "policy": "the policy number; in a file of policies, a row that repeats one is left out",
    "issue-date": "the issue date",
    "birth-date": "the birth date",
    "issue-age": "the age at issue, for rows with no birth date",
    "sex": "the sex",
    "smoker": "whether the life smokes",
    "amount": "the sum insured",
    "status": "the status, such as in force, lapsed or death",
    "end-date": "the day on which the policy ended",
    "claim-amount": "the claim paid, where it differs from the sum insured",
    "class": "the rating or class",
    "cause": "the cause of death",
    "exposure": "the years of exposure, in a file with a row for each policy year; it needs no dates",
    "policy-year": "the policy year of an exposure record, counted from 1",
    "deaths": "the number of deaths in an exposure record",
}


def register(commands: Commands) -> None:
    study = commands.add_parser("study", help="study a file of policies: actual to expected, Cox or GLM")
    kinds = study.add_subparsers(metavar="COMMAND", required=True)
    ae = add_command(kinds, "ae", "exposure, and actual against expected deaths", _run)
    cox = add_command(kinds, "cox", "fit a Cox model", _run)
    glm = add_command(kinds, "glm", "fit a Poisson or binomial model", _run)
    _experience_options(ae)
    cox.add_argument("--time", required=True, metavar="C", help="the column of times of event or last sight")
    cox.add_argument("--event", required=True, metavar="C", help="the column that says who had the event")
    cox.add_argument("--entry", metavar="C", help="the column of times of late entry")
    cox.add_argument("--curves", metavar="C", help="give a Kaplan-Meier curve for each group of this column")
    glm.add_argument("--count", required=True, metavar="C", help="the column of events")
    glm.add_argument("--exposure", metavar="C", help="the column of exposure, expected deaths or trials")
    glm.add_argument(
        "--family", choices=["poisson", "binomial"], default="poisson", help="poisson unless given"
    )
    for parser in cox, glm:
        parser.add_argument("--covariates", type=_names, default=(), metavar="C,C", help="the risk factors")
        parser.add_argument("--event-value", type=_names, metavar="V,V", help="the values that mean an event")
        _add_pairs(parser, "--reference", "C=LEVEL", "compare the other levels of a column with this one")
    for kind, parser in ("ae", ae), ("cox", cox), ("glm", glm):
        parser.add_argument("file", type=Path, metavar="FILE", help="CSV, text or a workbook")
        add_sheet_options(parser, "the fullest visible one")
        parser.add_argument("--decimal-mark", choices=[".", ","], metavar="MARK", help="a point or a comma")
        parser.add_argument("--confidence", type=float, default=0.95, help="of intervals; 0.95 unless given")
        parser.set_defaults(kind=kind)


def _experience_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--table", metavar="ID", help="the table of expected deaths; without one, only rates are given")
    add("--one-table", action="store_true", help="use that table for all, whatever their sex and smoking")
    add("--start", metavar="DATE", help="the study's first day; the first issue date unless given")
    add("--end", metavar="DATE", help="its last day; the last date in the file unless given")
    add("--event", type=_names, metavar="V,V", help="the statuses to study; those for death unless given")
    add("--by", type=_names, default=(), metavar="C,C", help="columns, or groupings such as policy_year")
    _add_pairs(parser, "--bands", "C=N,N", "the values at which the bands of a grouping start")
    _add_pairs(parser, "--only", "C=V,V", "study only the rows with these values")
    add("--probability", type=float, default=0.9, help="for full credibility; 0.9 unless given")
    add("--tolerance", type=float, default=0.05, help="for full credibility; 0.05 unless given")
    add("--date-order", choices=["day", "month"], help="which comes first, where the file cannot show it")
    add("--xlsx", type=Path, metavar="FILE", help="write the study as a workbook")
    add("--records", type=Path, metavar="FILE", help="write the policies as CSV for `study cox` and `glm`")
    add("--make-table", metavar="NAME", help="add the credibility-weighted tables to the library")
    add("--measure", choices=["count", "amount"], default="count", help="which result makes the tables")
    add("--separately", action="store_true", help="adjust each table by its own lives, not by all")
    columns = parser.add_argument_group("columns", 'Usual headers are found by themselves; "" names none.')
    for name, meaning in _COLUMNS.items():
        columns.add_argument(f"--{name}", metavar="C", help=meaning)


def _add_pairs(parser: argparse.ArgumentParser, option: str, form: str, meaning: str) -> None:
    def pair(text: str) -> tuple[str, str]:
        name, _, value = text.partition("=")
        if not (name.strip() and value.strip()):
            raise argparse.ArgumentTypeError(f"write it like {form}, not {text!r}")
        return name.strip(), value.strip()

    parser.add_argument(option, type=pair, action="append", default=[], metavar=form, help=meaning)


def _names(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(","))))


def _run(options: argparse.Namespace) -> int:
    from quoteapp.cli.study.experience import run_experience
    from quoteapp.cli.study.regression import run_regression

    with fields_as_options():
        (run_experience if options.kind == "ae" else run_regression)(options)
    return 0
