"""SMSS and the baselines, behind the one interface in `base`."""
