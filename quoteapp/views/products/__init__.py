"""The Products workspace."""
