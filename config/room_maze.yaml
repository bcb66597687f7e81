# A maze of three by three cells, each 1.1 m wide. The robot starts in a corner cell, and faces along x.
# The way out leads along -y from the cell at (2.2, 0), over the green patch.
boxes:
  - {centre: [-0.55, 1.1], size: [0.05, 3.35, 0.6]}
  - {centre: [2.75, 1.1], size: [0.05, 3.35, 0.6]}
  - {centre: [1.1, 2.75], size: [3.35, 0.05, 0.6]}
  - {centre: [0.55, -0.55], size: [2.25, 0.05, 0.6]}
  - {centre: [1.65, 0.55], size: [0.05, 2.25, 0.6]}
  - {centre: [0.0, 0.55], size: [1.15, 0.05, 0.6]}
  - {centre: [0.55, 2.2], size: [0.05, 1.15, 0.6]}
patches:
  - {name: the way out, centre: [2.2, -1.1], size: [1.0, 1.0], colour: [0.2, 0.9, 0.3]}
