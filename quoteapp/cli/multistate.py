"""`quoteapp multistate`: prices a Markov model."""

import argparse


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    pass
