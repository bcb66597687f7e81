"""The pendulum with a flywheel on which Liu 2015, chapter 7, tries its strategies."""

from nao_gait.balance.strategies import Flywheel

# The thesis's figures 7.4 to 7.14. No NAO hip gives its 16 N·m for long.
THESIS = Flywheel(height=0.32, mass=5.183, inertia=0.1, sole=(-0.056, 0.103), torque=16.0, angles=(-0.485624, 1.772308))
THESIS_LQR_WEIGHTS = (2000.0, 500.0, 1.0, 10.0), (4.5e6, 100.0)
