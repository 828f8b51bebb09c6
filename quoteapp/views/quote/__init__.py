"""The Quote workspace."""
