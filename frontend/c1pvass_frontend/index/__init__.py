"""Index files: their scopes, what each binds and mentions, and where their imports lead."""
