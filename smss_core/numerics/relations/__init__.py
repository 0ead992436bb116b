"""Relation matrices: their elements, the join that lists tuples, and their products."""
