duration: 30m
sensors:
  list: sensors.csv
  spreading_factor: {margin_db: 10}
  measurement_bytes: 2
  redundancy: 1
  max_delay: 10m
  power_dbm: 13
  current: sx1261
  battery: {capacity_mah: 2400, usable: 70%, self_discharge: 2%, sleep_ua: 4, wake_mc: 3}
  groups:
    vibration: {measurement_bytes: 4, jitter: 2s}
    climate: {period: 5m, power_dbm: 10}
gateways: [[3, 3]]
relays:
  count: 2
  placement: {file: sockets.csv}
  listens: one-channel
  listen_spreading_factor: 7
  frames: shared
radio: {region: eu868, overhead_bytes: 13}
receiver: {sensitivity: sx1276, other_spreading_factors: croce, weak_frames: interfere, demodulators: 8}
propagation:
  exponent: 3.9
  reference: {distance_m: 1, loss_db: 40}
  fading: rayleigh
  walls: {file: walls.csv}
stop: {runs: 64}
