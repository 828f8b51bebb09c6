"""Turns a request into a priced quote."""
