"""The needs analysis, and the ladder of policies that meets it."""
