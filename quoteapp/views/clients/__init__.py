"""The Clients workspace."""
