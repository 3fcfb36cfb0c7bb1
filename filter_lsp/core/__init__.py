"""Plain data that every layer shares: spans, source maps, the filter tree, findings and rules."""
