"""The parts of a request with which an insurer prices: curves, bases, lapses, bonuses and profit."""
