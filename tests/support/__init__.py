"""Helpers that let a test look like the user's screen."""
