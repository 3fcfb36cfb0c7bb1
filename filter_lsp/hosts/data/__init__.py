"""What the hosts for YAML, JSON, TOML and CSV share, and their readers."""
