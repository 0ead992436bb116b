"""One visitor's settings and their URL, and the networks and models that all visitors share."""
