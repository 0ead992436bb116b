"""What several pages draw. Users' text goes through `text`, and errors and progress through `panel`."""
