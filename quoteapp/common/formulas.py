"""Keeps a spreadsheet from running a user's text as a formula."""

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(text: str) -> str:
    """Escape one cell of a CSV file or the clipboard, so that a spreadsheet does not run it as a formula."""
    return f"'{text}" if text.startswith(FORMULA_STARTS) else text
