duration: 1h
region: eu868
sensors: {placement: {file: sensors.csv}, spreading_factor: 9, redundancy: 1}
relays: {placement: {points: [[50, 30]]}}
radio: {channels_mhz: [868.1, 868.3, 868.5], overhead_bytes: 13}
receiver: {sensitivity: sx1276}
sweep:
  sensors.jitter: [0s, 2s, 30s]
stop: {runs: 100}
