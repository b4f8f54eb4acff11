"""Expressions. Each question is a search for the words on which one is high; `plan` picks the search."""
