"""The parts of the Map page. `widgets.object_map` draws the map itself."""
