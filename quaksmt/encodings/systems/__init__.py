"""A system, with the terms and automata of a question, as one circuit. See encodings/circuits.md."""
