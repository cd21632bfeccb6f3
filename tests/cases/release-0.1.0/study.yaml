format: 1
vary:
  demand.scale: [0.5, 1]
