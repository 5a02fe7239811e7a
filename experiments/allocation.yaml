description: Algorithm 1 with each model, and whether its choice meets the target.
sweep:
  relays.count: {from: 0, to: 16}
  sensors.redundancy:
    - {target: 0.01, model: paper}
    - {target: 0.001, model: paper}
    - {target: 0.01, model: refined}
    - {target: 0.001, model: refined}
  radio.channel_draw: [per-receiver, per-frame]
figures:
  - {recipe: ../figures/recipes/allocation.go}
  - {x: relays.count, y: mlr, panels: radio.channel_draw, targets: [0.01, 0.001]}
