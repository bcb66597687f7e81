"""What any node stands on: parameters, messages and the list of nodes."""
