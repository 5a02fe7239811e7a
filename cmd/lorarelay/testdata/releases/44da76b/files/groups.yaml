duration: 20m
region: us915
sensors:
  spreading_factor: 8
  redundancy: 2
  groups:
    fast: {count: 40, period: 10s, spreading_factor: 7}
    slow: {count: 20, period: 1m, traffic: poisson, placement: {box: {x: [40, 50], y: [0, 20]}}}
gateways: [[0, 0], [60, 0]]
receiver: {interference: energy, other_spreading_factors: goursaud, weak_frames: interfere}
propagation:
  walls: [{from: [20, -10], to: [20, 60], material: wood}, {from: [55, -10], to: [55, 60], loss_db: 4}]
sweep:
  gateways.2.x: [50, 70]
  receiver.demodulators: [1, 8]
stop: {runs: 32}
figures:
  - {x: gateways.2.x, y: receiver.demodulators, colour: mlr}
