"""The parts of the Construction page."""
