name: poisson
description: ""
seed: 1
duration: 30m
sensors:
  count: 80
  placement: {disc: {radius: 90, centre: [0, 0]}}
  traffic: poisson
  period: 30s
  jitter: 0s
  spreading_factor: 10
  measurement_bytes: 1
  redundancy: 1
  storage_bytes: 10
  max_delay: 3m
relays:
  count: 3
  placement: {points: [[40, 0], [0, 40], [-30, -30]]}
  min_separation_m: 1
  receive_window: 30s
  transmit_window: 100ms
  spreading_factor: 7
  id_bytes: 1
gateways: [[0, 0], [50, 50]]
radio:
  power_dbm: 14
  bandwidth_khz: 250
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
  exponent: 2.08
  reference: {distance_m: 40, loss_db: 127.41}
  shadowing_db: 3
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
  runs: 40
sweep:
  receiver: [{capture_db: none, sensitivity: lorasim}, {interference: sum, sensitivity: {7: -124, 10: -133}}]
  propagation.fading: [none, {nakagami: 1}]
stages: [allocate, model, simulate]
figures: []
