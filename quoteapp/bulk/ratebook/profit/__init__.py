"""A rate book's profit margins, and repricing to a target."""
