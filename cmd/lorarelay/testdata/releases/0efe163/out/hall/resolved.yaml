name: hall
description: ""
seed: 1
duration: 1h
sensors:
  count: 4
  placement: {file: inputs/sensors.csv}
  traffic: periodic
  period: 30s
  jitter: 0s
  spreading_factor: 9
  measurement_bytes: 1
  redundancy: 1
  storage_bytes: 10
  max_delay: 3m
relays:
  count: 1
  placement: {points: [[50, 30]]}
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
  preamble_grace_symbols: 3
propagation:
  exponent: 4
  reference: free-space
  shadowing_db: 0
  fading: {nakagami: 1.2}
model:
  distances_m:
    sensor_gateway: auto
    sensor_relay: auto
    relay_gateway: auto
stop:
  precision: 0.05
  min_losses: 100
  max_runs: 1000000
  runs: 100
sweep:
  sensors.jitter: [0s, 2s, 30s]
stages: [allocate, model, simulate]
