extends: hall.yaml
relays: {count: 0}
stop: {max_runs: 100000}
plan:
  target: 5%
  for: every-sensor
  battery_years: 1
  vary: [spreading_factor, power, redundancy, jitter, gateways, relays]
  max_jitter: 5s
  max_gateways: 1
  max_relays: 1
  sites: {file: sockets.csv}
  cost: {gateway: 400, relay: 90}
