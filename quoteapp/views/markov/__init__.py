"""The editor of Markov models."""
