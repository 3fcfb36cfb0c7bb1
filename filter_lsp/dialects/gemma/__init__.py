"""The `filter` parameter of Gemma's REST API."""
