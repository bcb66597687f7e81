"""The 3D linear inverted pendulum gait of Hugel and Jouandeau 2012. Equation numbers are that paper's."""
