"""Tries one system's installers from dist/ as a user would: installs, uses, upgrades and removes them."""

import argparse

import environment
import trial_linux
import trial_macos
import trial_windows
from project import ROOT, run


def _check_workflow() -> None:
    workflows = (ROOT / ".github/workflows").glob("*.yml")
    run([*environment.tool("check_jsonschema"), "--builtin-schema=vendor.github-workflows", *workflows])


TRIALS = {
    "linux": trial_linux.trial,
    "windows": trial_windows.trial,
    "macos": trial_macos.trial,
    "workflow": _check_workflow,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=TRIALS)
    TRIALS[parser.parse_args().what]()
    print("The trial passed.")


if __name__ == "__main__":
    main()
