"""Offers and comparisons in words, and the documents that are made from them."""
