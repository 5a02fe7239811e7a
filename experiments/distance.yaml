description: Each spreading factor as the gateway moves away from the middle of the paper's sensors.
sensors:
  placement: {box: {x: [-6, 6], y: [-6, 6]}}
sweep:
  gateways.1.x: {from: 40, to: 100, step: 10}
  sensors.spreading_factor: [7, 8, 9, 10]
figures:
  - {recipe: ../figures/recipes/distance.go}
