"""A leg that is driven by torque (Liu 2015, chapters 5 and 6, appendices C and D). No NAO is: this is for study."""
