description: A random delay on each frame, against relays, on the paper's floor.
sweep:
  sensors.jitter: [0s, 250ms, 500ms, 1s, 2s, 3s, 5s, 10s]
  relays.count: [0, 1, 8]
figures:
  - {recipe: ../figures/recipes/jitter.go}
