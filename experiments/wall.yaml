description: The paper's floor with a wall that parts the sensors from the relays and the gateway.
relays: {frames: shared}
receiver: {other_spreading_factors: croce}
propagation:
  walls:
    - {from: [0, 50], to: [50, 0], material: concrete}
sweep:
  propagation.walls.1.loss_db: [10, 15, 20]
  relays:
    - {count: 0}
    - {count: 8, listens: one-channel}
    - {count: 8, listens: all-channels}
