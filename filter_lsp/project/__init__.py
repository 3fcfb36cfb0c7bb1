"""Settings, files, and linting, fixing or formatting one document."""
