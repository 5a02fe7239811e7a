description: A hall around a gateway, and a few sensors in a steel shed across the yard.
sensors:
  list: shed.csv
  period: 2m
  spreading_factor: 7
  measurement_bytes: 2
  redundancy: 0
  storage_bytes: 6
  max_delay: 1h
  battery: {capacity_mah: 2400}
gateways: [[30, 20]]
radio: {region: eu868, overhead_bytes: 13}
receiver: {sensitivity: sx1276, other_spreading_factors: croce, weak_frames: interfere, demodulators: 8}
relays: {frames: shared}
propagation:
  exponent: 3.6
  reference: {distance_m: 1, loss_db: 31.3}
  fading: rayleigh
  walls: [{from: [185, 0], to: [185, 40], loss_db: 28}]
plan: {target: 1%, battery_years: 5}
