name: groups
description: ""
seed: 1
duration: 20m
sensors:
  count: auto
  placement: {box: {x: [30, 42], y: [30, 42]}}
  traffic: periodic
  period: 30s
  jitter: 0s
  spreading_factor: 8
  measurement_bytes: 1
  redundancy: 2
  storage_bytes: 10
  max_delay: 3m
  power_dbm: auto
  current: lorasim
  battery: none
  groups: {fast: {count: 40, period: 10s, spreading_factor: 7}, slow: {count: 20, placement: {box: {x: [40, 50], y: [0, 20]}}, traffic: poisson, period: 1m}}
  list: none
relays:
  count: 0
  placement: {box: {x: [10, 20], y: [10, 20]}}
  min_separation_m: 1
  receive_window: 30s
  transmit_window: 300ms
  spreading_factor: 7
  id_bytes: 1
  listens: all-channels
  listen_spreading_factor: auto
  frames: protected
gateways: [[0, 0], [60, 0]]
radio:
  power_dbm: 14
  bandwidth_khz: 125
  coding_rate: 4/5
  preamble_symbols: 8
  overhead_bytes: 0
  channels_mhz: [903.9, 904.1, 904.3, 904.5, 904.7, 904.9, 905.1, 905.3]
  channel_draw: per-frame
  duty_cycle: 1
  supply_v: 3
  region: us915
receiver:
  sensitivity: lorasim
  capture_db: 6
  interference: energy
  other_spreading_factors: goursaud
  weak_frames: interfere
  demodulators: unlimited
  preamble_grace_symbols: 3
propagation:
  exponent: 4
  reference: free-space
  shadowing_db: 0
  fading: {nakagami: 1.2}
  walls: [{from: [20, -10], to: [20, 60], loss_db: 2.6}, {from: [55, -10], to: [55, 60], loss_db: 4}]
model:
  distances_m:
    sensor_gateway: auto
    sensor_relay: auto
    relay_gateway: auto
stop:
  precision: 0.05
  min_losses: 100
  max_runs: 1000000
  runs: 32
sweep:
  gateways.2.x: [50, 70]
  receiver.demodulators: [1, 8]
stages: [allocate, model, simulate]
figures:
  - {x: gateways.2.x, y: receiver.demodulators, colour: mlr}
