description: "Figure 4: four ways to choose the redundancy, for 60 sensors."
sweep:
  relays.count: {from: 0, to: 16}
  sensors.redundancy: [0, max, {target: 0.01, model: paper}, {target: 0.001, model: paper}]
  radio.channel_draw: [per-receiver, per-frame]
figures:
  - {recipe: ../figures/recipes/fig4a.go}
  - {recipe: ../figures/recipes/fig4b.go}
