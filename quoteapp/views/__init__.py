"""Widgets and charts: they show and ask, and never calculate."""
