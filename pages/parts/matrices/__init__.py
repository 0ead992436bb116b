"""The three views of the Matrices page, and the browser components that they share."""
