"""One robot's known sensor errors, and how they are taken out."""
