"""`quoteapp study cox` and `glm`: fits a model and prints it."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from quoteapp.cli.options import each_once
from quoteapp.cli.output import print_columns, print_json, print_warnings
from quoteapp.experience.regression.cox import CoxRequest, fit_cox
from quoteapp.experience.regression.fitting import MODELS, Fit
from quoteapp.experience.regression.glm import GlmRequest, fit_glm
from quoteapp.experience.source import LeftOut, Notation, count_rows
from quoteapp.sheets.records.reading import read_records

_REASONS_SHOWN, _ROWS_SHOWN = 20, 8


def run_regression(options: argparse.Namespace) -> None:
    records = read_records(options.file, sheet=options.sheet, encoding=options.encoding)
    shared: dict[str, Any] = {
        "covariates": options.covariates,
        "references": each_once(options.reference, "reference"),
        "event_values": options.event_value,
        "confidence": options.confidence,
        "notation": Notation(decimal_mark=options.decimal_mark),
    }
    if options.kind == "cox":
        shared |= {name: getattr(options, name) for name in ("time", "event", "entry", "curves")}
        fit = fit_cox(records, CoxRequest(**shared))
    else:
        shared |= {name: getattr(options, name) for name in ("count", "exposure", "family")}
        fit = fit_glm(records, GlmRequest(**shared))
    curves = bool(shared.get("curves"))
    if options.json:
        print_json(_fields(fit) | ({"curves": [*map(asdict, fit.curves)]} if curves else {}))
    else:
        _print(fit, curves)


def print_notes(left_out: Sequence[LeftOut], warnings: Sequence[str]) -> None:
    print(f"\nRows left out: {count_rows(left_out):,}")
    for one in left_out[:_REASONS_SHOWN]:
        rows = ", ".join(map(str, one.rows[:_ROWS_SHOWN])) + ", ..." * (one.count > _ROWS_SHOWN)
        print(f"  {one.count:,}: {one.reason} (row{'s' * (one.count > 1)} {rows})")
    if len(left_out) > _REASONS_SHOWN:
        print(f"  and {len(left_out) - _REASONS_SHOWN:,} more reasons; --json lists every row")
    print_warnings(warnings)


def _fields(fit: Fit) -> dict[str, object]:
    names = ("estimate", "std_error", "ratio", "low", "high", "p_value")
    return {
        "model": fit.model,
        "records": fit.records,
        "events": fit.events,
        "coefficients": {
            one.term.name: {name: getattr(one, name) for name in names} for one in fit.coefficients
        },
        **({} if fit.deviance is None else {"deviance": fit.deviance}),
        "references": _references(fit),
        "left_out": [*map(asdict, fit.left_out)],
        "warnings": fit.warnings,
    }


def _references(fit: Fit) -> dict[str, str]:
    return {one.term.column: one.term.reference for one in fit.factors if one.term.reference}


def _print(fit: Fit, curves: bool) -> None:
    deviance = "" if fit.deviance is None else f"; deviance {fit.deviance:,.4f}"
    print(f"{MODELS[fit.model]} on {fit.records:,} records with {fit.events:,} events{deviance}\n")
    level = f"{fit.confidence * 100:g}%"
    rows = [["Term", "Estimate", "Std error", fit.ratio_name, f"{level} low", f"{level} high", "p"]]
    for one in fit.coefficients:
        figures = [f"{value:#.6g}" for value in (one.estimate, one.std_error)]
        figures += [f"{value:#.4g}" for value in (one.ratio, one.low, one.high)]
        rows.append([one.term.name, *figures, f"{one.p_value:.4f}"])
    print_columns(rows)
    if references := _references(fit):
        print("\nCompared with", ", ".join(f"{name}={level}" for name, level in references.items()))
    if curves:
        ends = [
            [
                one.group,
                f"{one.records:,}",
                f"{one.events:,}",
                f"{one.times[-1]:g}",
                f"{one.survival[-1]:.1%}",
            ]
            for one in fit.curves
        ]
        print()
        print_columns([["Group", "Records", "Events", "Last time", "Surviving"], *ends])
    print_notes(fit.left_out, fit.warnings)
