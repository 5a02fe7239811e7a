description: >
  The paper's floor with relays whose frames can collide, or that have one
  channel. Relays send at SF7, so sensors at SF7 share their spreading factor.
receiver: {other_spreading_factors: croce}
sweep:
  relays:
    - {count: 0}
    - {count: 8}
    - {count: 8, frames: shared}
    - {count: 8, listens: one-channel}
    - {count: 8, listens: one-channel, frames: shared}
  sensors.spreading_factor: [10, 7]
