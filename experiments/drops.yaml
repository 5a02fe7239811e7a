description: The paper's drop probability on either side of a relay's capacity.
relays: {count: 1}
sweep:
  sensors.count: [93, 94]
stages: [model]
figures:
  - {x: sensors.count, y: p_drop, scale: linear}
