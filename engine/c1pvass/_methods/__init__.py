"""The three ways to decide. Each is a class that follows `Decider`.

polynomial   no guards: one pass over the grammar's components
saturation   any model; fast unless the fronts explode (with `effects`, `fronts` and `unrolling`)
parikh       any model, through Z3 (with `phases`, `formula`, `solver` and `assembly`)
"""
