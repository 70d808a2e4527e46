"""The box tree: the search for it, shared by every kind of certificate."""
