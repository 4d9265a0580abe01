"""What ends a cycle, and where its limits fail. Each fact is worked out once, when a rule or the report
asks.
"""
