"""Exact search: run a counter program on true integers, with opaque conditions going both ways."""
