description: Every key of a periodic network, away from its default.
seed: 7
duration: 40m
sensors:
  count: 45
  placement: {box: {x: [25, 45], y: [20, 40]}}
  traffic: periodic
  period: 40s
  jitter: 0s
  spreading_factor: 9
  measurement_bytes: 2
  redundancy: 2
  storage_bytes: 12
  max_delay: 5m
relays:
  count: 2
  placement: {disc: {radius: 6, centre: [15, 15]}}
  min_separation_m: 2
  receive_window: 40s
  transmit_window: 150ms
  spreading_factor: 8
  id_bytes: 2
gateways: [[1, -2]]
radio:
  power_dbm: 12
  bandwidth_khz: 125
  coding_rate: 4/6
  preamble_symbols: 10
  overhead_bytes: 3
  channels_mhz: [864, 868]
  channel_draw: per-frame
  duty_cycle: 2%
  supply_v: 3.3
receiver:
  sensitivity: sx1272
  capture_db: 5
  interference: strongest
  preamble_grace_symbols: 4
propagation:
  exponent: 3.9
  reference: free-space
  shadowing_db: 0
  fading: {nakagami: 1.5}
model:
  distances_m: {sensor_gateway: [30, 60], sensor_relay: [5, 40], relay_gateway: [15, 30]}
stop: {precision: 20%, min_losses: 50, max_runs: 3000}
