# A classroom of 5 m by 4 m. The robot starts at the origin, and faces along x.
boxes:
  - {name: front wall, centre: [4.05, 0.0], size: [0.1, 4.2, 0.8], colour: [0.85, 0.85, 0.8]}
  - {name: back wall, centre: [-1.05, 0.0], size: [0.1, 4.2, 0.8], colour: [0.85, 0.85, 0.8]}
  - {name: left wall, centre: [1.5, 2.05], size: [5.0, 0.1, 0.8], colour: [0.85, 0.85, 0.8]}
  - {name: right wall, centre: [1.5, -2.05], size: [5.0, 0.1, 0.8], colour: [0.85, 0.85, 0.8]}
  - {name: box, centre: [1.0, 0.0], size: [0.3, 0.3, 0.45], colour: [0.8, 0.3, 0.2]}
  - {name: low table, centre: [3.2, 1.2, 0.38], size: [0.6, 1.0, 0.04]}
  - {name: its left side, centre: [3.2, 1.68], size: [0.6, 0.04, 0.36]}
  - {name: its right side, centre: [3.2, 0.72], size: [0.6, 0.04, 0.36]}
  - {name: platform, centre: [3.6, -1.4], size: [0.8, 0.9, 0.04], colour: [0.5, 0.5, 0.7]}
ramps:
  - {name: up to the platform, centre: [2.9, -1.4], size: [0.6, 0.9], rise: 0.04, colour: [0.5, 0.5, 0.7]}
patches:
  - {name: rug, centre: [0.0, 1.4], size: [1.2, 0.8], height: 0.006, friction: 1.0, colour: [0.6, 0.2, 0.4]}
  - {name: polished floor, centre: [0.0, -1.4], size: [1.2, 0.8], friction: 0.35, colour: [0.7, 0.85, 0.95]}
