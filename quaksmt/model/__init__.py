"""Automata, words, answers and errors."""
