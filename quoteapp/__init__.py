"""Life insurance and annuity quotes from mortality tables."""

__version__ = "0.1.0"
