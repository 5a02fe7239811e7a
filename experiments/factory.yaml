# The floor plan and the propagation are synthetic. For your own, replace the two
# CSV files, and extend the propagation.yaml that "lorarelay fit" writes.
description: A LoRaWAN factory hall of 120 m by 60 m, with four production lines and two gateways.
sensors:
  placement: {file: factory-sensors.csv}
  period: 60s
  jitter: 2s
  spreading_factor: 9
  measurement_bytes: 4
  redundancy: 2
  storage_bytes: 32
  max_delay: 5m
relays:
  placement: {file: factory-relays.csv}
  receive_window: 30s
gateways: [[0, 30], [45, 60]]
radio:
  region: eu868
  channels_mhz: [868.1, 868.3, 868.5]
  overhead_bytes: 13
receiver:
  sensitivity: sx1276
propagation:
  exponent: 3.6
  reference: {distance_m: 1, loss_db: 66}
  shadowing_db: 4
  fading: rayleigh
sweep:
  relays.count: [0, 1, 2, 3]
figures:
  - {x: relays.count, y: mlr, models: mlp_refined}
  - {x: relays.count, y: mlr_worst_sensor}
