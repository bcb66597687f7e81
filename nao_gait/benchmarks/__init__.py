"""What `nao-gait bench` runs in real time."""
