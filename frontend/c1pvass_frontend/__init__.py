"""Turns source into counter programs, and those into C1PVASS models. Private to `c1pvass-lint`."""
