"""Lower a call cycle and its callers into a counter program.

One function is lowered by a chain of classes, each adding a layer of the language to the last:
`Builder`, `Values`, `Conditions`, `Arguments`, `Dispatch`, `Calls`, `Loops`, `Statements`, `Helpers`,
`Blocks`.
`group.lower_cycle` runs them.
"""
