description: >
  Loss and energy of each spreading factor and redundancy on the paper's floor.
  SF11 and SF12 exceed the duty cycle.
sweep:
  sensors.spreading_factor: [7, 8, 9, 10]
  sensors.redundancy: {from: 0, to: 6}
figures:
  - {recipe: ../figures/recipes/spreading.go}
  - {x: sensors.redundancy, y: sensors.spreading_factor, colour: mlr}
