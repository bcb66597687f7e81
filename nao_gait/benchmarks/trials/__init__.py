"""What one simulated robot is put through, and what is measured on it."""
