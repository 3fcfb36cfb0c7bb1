"""Makes schemas from what a user already has: OpenAPI, JSON Schema and sample records."""
