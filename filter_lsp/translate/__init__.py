"""A filter in other words: English, SQL and its tree."""
