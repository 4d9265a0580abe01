"""Resolve calls: what each surely, likely or possibly runs, and the cycles that this makes."""
