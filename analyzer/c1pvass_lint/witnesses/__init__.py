"""What the exact search shows: concrete starts, and what all runs from them do."""
