"""Coverage-guided fuzzing; see docs/development.md."""
