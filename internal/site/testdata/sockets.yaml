description: Few enough designs to simulate them all.
extends: shed.yaml
sensors: {list: none, placement: {file: shed.csv}, jitter: 5s}
plan:
  vary: [spreading_factor, redundancy, gateways]
  battery_years: 4
  max_gateways: 1
  sites: {points: [[60, 60], [120, 20], [150, 30]]}
