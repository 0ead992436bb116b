"""The recurrence as an operator, and the two ways to sum its series."""
