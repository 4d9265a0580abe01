"""The linted project as it lies on disk: which files to check, and with which settings."""
