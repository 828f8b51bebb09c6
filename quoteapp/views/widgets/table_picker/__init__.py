"""Choosing a mortality: a table of the library, a law, or a mixture of them."""

from quoteapp.views.widgets.table_picker.picker import TablePicker

__all__ = ["TablePicker"]
