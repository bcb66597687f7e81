"""Files as people really save them. Every reader starts here."""
