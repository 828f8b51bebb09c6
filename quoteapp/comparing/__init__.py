"""Scenarios side by side, and why their premiums differ."""
