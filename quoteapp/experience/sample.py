"""The simulated policy file that comes with the program, and example studies of it."""

from importlib.resources import files
from pathlib import Path

from quoteapp.experience.columns import guess_columns
from quoteapp.experience.export import studied_records
from quoteapp.experience.regression.cox import CoxRequest, fit_cox
from quoteapp.experience.regression.fitting import Fit
from quoteapp.experience.request import StudyRequest
from quoteapp.experience.study import Study, run_study
from quoteapp.library.catalog import Library
from quoteapp.sheets.records.reading import read_records

SAMPLE_FILE = Path(str(files("quoteapp.resources"))) / "simulated-policies.csv"
SAMPLE_TABLE = "soa:3291"
SAMPLE_COVARIATES = ("study_issue_age", "sex", "smoker", "systolic_bp", "bmi", "family_history")


def sample_study(library: Library) -> Study:
    records = read_records(SAMPLE_FILE)
    return run_study(records, StudyRequest(columns=guess_columns(records), table=SAMPLE_TABLE), library)


def fit_sample(library: Library) -> tuple[Study, Fit]:
    """A study and a Cox model of the sample, which between them load every library that studies need."""
    study = sample_study(library)
    request = CoxRequest(time="study_exit", event="study_event", covariates=SAMPLE_COVARIATES)
    return study, fit_cox(studied_records(study), request)
