"""Find a file's call cycles on the standard library's syntax tree. Most files end here."""
