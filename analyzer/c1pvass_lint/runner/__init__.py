"""Runs the analysis: on one file, on many in worker processes, or inside another linter."""
