"""Searches that decide inclusion, and the portfolio that shares time among them."""
