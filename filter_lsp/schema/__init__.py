"""Which properties a filter may name, and their types."""
