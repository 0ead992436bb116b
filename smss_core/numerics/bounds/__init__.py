"""Lower bounds on a term's diagonal, which spare a ranking from solving for every object."""
