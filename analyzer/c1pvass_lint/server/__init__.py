"""The language server. `document` is what is known about a buffer, and `session` talks to the editor."""
