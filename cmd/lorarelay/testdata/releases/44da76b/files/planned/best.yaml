# The best design found for a loss rate of 0.05.
# seed, duration and stop.runs repeat the simulation behind the report; unset stop.runs when you change the design.
name: site-best
description: ""
seed: 1000003
duration: 30m
sensors:
  count: 5
  placement: {box: {x: [30, 42], y: [30, 42]}}
  traffic: periodic
  period: 30s
  jitter: 0s
  spreading_factor: {margin_db: 10}
  measurement_bytes: 2
  redundancy: 1
  storage_bytes: 10
  max_delay: 10m
  power_dbm: 13
  current: sx1261
  battery: {capacity_mah: 2400, usable: 0.7, self_discharge: 0.02, sleep_ua: 4, wake_mc: 3}
  groups: {vibration: {count: 0, jitter: 2s, measurement_bytes: 4}, climate: {count: 0, period: 5m, power_dbm: 10}}
  list: inputs/sensors.csv
relays:
  count: 0
  placement: {file: inputs/sockets.csv}
  min_separation_m: 1
  receive_window: 30s
  transmit_window: 300ms
  spreading_factor: 7
  id_bytes: 1
  listens: one-channel
  listen_spreading_factor: 7
  frames: shared
gateways: [[3, 3], [80, 40]]
radio:
  power_dbm: 14
  bandwidth_khz: 125
  coding_rate: 4/5
  preamble_symbols: 8
  overhead_bytes: 13
  channels_mhz: [868.1, 868.3, 868.5]
  channel_draw: per-frame
  duty_cycle: 0.01
  supply_v: 3
  region: eu868
receiver:
  sensitivity: sx1276
  capture_db: 6
  interference: strongest
  other_spreading_factors: croce
  weak_frames: interfere
  demodulators: 8
  preamble_grace_symbols: 3
propagation:
  exponent: 3.9
  reference: {distance_m: 1, loss_db: 40}
  shadowing_db: 0
  fading: {nakagami: 1}
  walls: {file: inputs/walls.csv}
model:
  distances_m:
    sensor_gateway: auto
    sensor_relay: auto
    relay_gateway: auto
stop:
  precision: 0.05
  min_losses: 100
  max_runs: 100000
  runs: 1024
stages: [allocate, model, simulate]
