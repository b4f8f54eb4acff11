"""Searches, and the scheduler that they run under."""
