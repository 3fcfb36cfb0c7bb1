"""One package for each filter language, and what they are built from."""
