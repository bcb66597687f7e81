boxes:
  - {centre: [0.85, 0.0], size: [0.1, 3.0, 0.6]}
