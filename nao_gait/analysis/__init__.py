"""Looking at a walk from outside the control cycle: plans, measures and figures."""
