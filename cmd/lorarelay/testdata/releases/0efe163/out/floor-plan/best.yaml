# The best design found for a loss rate of 0.005.
# stop.runs repeats the runs that confirmed it; unset it when you change the design.
name: floor-best
description: ""
seed: 1
duration: 30m
sensors:
  count: 60
  placement: {box: {x: [30, 42], y: [30, 42]}}
  traffic: periodic
  period: 30s
  jitter: 1s
  spreading_factor: 10
  measurement_bytes: 1
  redundancy: 3
  storage_bytes: 10
  max_delay: 3m
relays:
  count: 0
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
    sensor_gateway: auto
    sensor_relay: auto
    relay_gateway: auto
stop:
  precision: 0.1
  min_losses: 100
  max_runs: 1000000
  runs: 256
stages: [allocate, model, simulate]
