"""The manual, which the program shows offline."""
