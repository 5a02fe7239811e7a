# yaml-language-server: $schema=experiment.schema.json
# Plan this hall with: lorarelay plan site.yaml
description: An invented hall of 160 by 70 m, with one gateway in the office.

# After a survey, name the propagation.yaml that lorarelay fit wrote instead.
# Keys under propagation in this file would override it, so only walls stand there.
extends: propagation/assumed.yaml
propagation:
  walls: {file: walls.csv}        # leave out those that the survey's links crossed

sensors:
  list: sensors.csv               # a row for each; x and y in metres
  spreading_factor: 7             # as they are set today; the plan changes these two
  redundancy: 0
  storage_bytes: 32               # memory for past measurements
  max_delay: 20m                  # an older measurement is of no use
  current: sx1261                 # the radio chip, for the current while sending
  battery: {capacity_mah: 2400}   # one lithium AA cell

gateways: [[4, 4]]                # those that are there already

radio:
  region: eu868                   # or us915, au915, as923, in865
  overhead_bytes: 13              # LoRaWAN's

receiver:                         # a gateway with an SX1301
  sensitivity: sx1276
  demodulators: 8
  other_spreading_factors: croce
  weak_frames: interfere

relays:                           # made of an off-the-shelf radio
  listens: one-channel
  frames: shared

plan:
  target: 0.1%                    # of its measurements may be lost
  for: every-sensor               # or mean
  battery_years: 3
  vary: [spreading_factor, power, redundancy, jitter, gateways, relays]
  max_jitter: 10s
  # sites: {file: sockets.csv}    # if hardware needs a socket: name, x, y
  cost: {gateway: 500, relay: 150}
