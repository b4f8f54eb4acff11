"""The kinds of subject that a question can be about, each in a folder."""
