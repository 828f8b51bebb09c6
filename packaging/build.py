"""Builds one system's installers into dist/, with checksums. It sets up all that it needs."""

import argparse

import linux
import macos
import windows
from project import DIST, size, write_checksum

SYSTEMS = {"linux": linux.build, "windows": windows.build, "macos": macos.build}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", choices=SYSTEMS)
    parser.add_argument("--quick", action="store_true", help="compress lightly: sooner done, but larger")
    options = parser.parse_args()
    DIST.mkdir(exist_ok=True)
    for installer in SYSTEMS[options.system](options.quick):
        write_checksum(installer)
        print(f"{installer}: {size(installer) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
