"""Editor features as plain data with offsets."""
