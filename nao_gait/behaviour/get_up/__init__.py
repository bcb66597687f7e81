"""Getting up from the floor: the motions, and what plays and watches them."""
