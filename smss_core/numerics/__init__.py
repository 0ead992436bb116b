"""The numerics behind the measures. Objects are positions here, and nothing in this package is public."""
