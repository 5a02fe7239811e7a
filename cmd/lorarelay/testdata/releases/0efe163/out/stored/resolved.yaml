name: stored
description: "Written by the first release. Never regenerate it."
seed: 1
duration: 3h
sensors:
  count: 3
  placement: {file: inputs/at.csv}
  traffic: periodic
  period: 30s
  jitter: 0s
  spreading_factor: 10
  measurement_bytes: 1
  redundancy: 3
  storage_bytes: 10
  max_delay: 3m
relays:
  count: auto
  placement: {box: {x: [10, 20], y: [10, 20]}}
  min_separation_m: 1
  receive_window: 30s
  transmit_window: 300ms
  spreading_factor: 7
  id_bytes: 1
gateways: [[0, 0]]
radio:
  power_dbm: 14
  bandwidth_khz: 125
  coding_rate: 4/5
  preamble_symbols: 8
  overhead_bytes: 0
  channels_mhz: [860, 864, 868]
  channel_draw: per-frame
  duty_cycle: 0.01
  supply_v: 3
  region: none
receiver:
  sensitivity: lorasim
  capture_db: 6
  interference: strongest
  preamble_grace_symbols: 3
propagation:
  exponent: 4
  reference: free-space
  shadowing_db: 0
  fading: {nakagami: 1.2}
model:
  distances_m:
    sensor_gateway: [42, 61]
    sensor_relay: [14, 51]
    relay_gateway: [14, 28]
stop:
  precision: 0.05
  min_losses: 100
  max_runs: 1000000
  runs: 200
sweep:
  relays.count: [0, 1]
  sensors.redundancy: [0, {target: 0.01, model: paper}]
stages: [allocate, model, simulate]
figures:
  - {x: relays.count, y: mlr, targets: [0.01]}
