"""What a filter can match, worked out on a few representative values for each property."""
