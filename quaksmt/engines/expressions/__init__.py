"""Searches for the words on which an expression is high: `plan` says which serves which atoms."""
