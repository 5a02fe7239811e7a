name: allocated
extends: base.yaml
sweep:
  relays.count: {from: 0, to: 4, step: 4}
  sensors.redundancy: [0, max, {target: 0.01, model: paper}, {target: 0.01, model: refined}]
  radio.channel_draw: [per-frame, per-receiver]
stages: [allocate, model, simulate]
figures:
  - {name: loss, x: relays.count, y: mlr, by: sensors.redundancy, panels: radio.channel_draw, models: [mlp_refined], targets: [0.01], scale: log}
  - {recipe: recipe.go}
