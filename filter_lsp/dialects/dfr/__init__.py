"""Dynamic Filter Resolver: its Java annotations, and its `conditional-statement` tree."""
