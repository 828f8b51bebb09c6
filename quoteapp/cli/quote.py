"""`quoteapp quote`: quotes a product for a client."""

import argparse


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    pass
