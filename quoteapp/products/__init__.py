"""Products as data, and a client's priced offer."""
