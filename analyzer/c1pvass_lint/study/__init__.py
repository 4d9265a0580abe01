"""Everything that rules ask about one call cycle, worked out on demand and shared among them."""
