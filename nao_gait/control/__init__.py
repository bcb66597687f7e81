"""The stages between the gait's plan and the joint targets."""
