"""The checks that all dialects share: names, types and logic."""
