"""What the hosts for source code share: one model of expressions, and one search for filters in them."""
