"""The head, arms and hands, as far as the user has taken them from the walk."""
