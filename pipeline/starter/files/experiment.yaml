# yaml-language-server: $schema=experiment.schema.json
#
# Every key is optional, and what is left out is as in the paper. With the line
# above, an editor that knows YAML completes the keys and checks their values.

description: Loss on a factory floor as sensors and relays are added

sensors:
  placement: {box: {x: [30, 42], y: [30, 42]}} # metres; or {disc: {radius: 50}}, or {file: sensors.csv}
  period: 30s          # between a sensor's frames
  spreading_factor: 10 # 7 to 12: higher reaches further, and stays longer on air
  redundancy: 3        # past measurements repeated in each frame; or max, or {target: 0.01}

relays:
  placement: {box: {x: [10, 20], y: [10, 20]}}

gateways: [[0, 0]]

propagation:
  exponent: 4             # of the path loss
  fading: {nakagami: 1.2} # or rayleigh, or none

# Any key can be swept. Each combination is one row of results.csv.
sweep:
  sensors.count: {from: 40, to: 160, step: 40}
  relays.count: [0, 1, 2]

# Runs go on until the 95 % interval is within this fraction of the loss rate.
stop:
  precision: 0.1

figures:
  - {x: sensors.count, y: mlr, by: relays.count} # any columns of results.csv
  - {recipe: recipe.go}                          # for what a line cannot say
