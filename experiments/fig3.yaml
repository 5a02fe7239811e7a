description: "Figure 3: loss and energy against the number of sensors, with r = 3."
sweep:
  sensors.count: {from: 20, to: 160, step: 20}
  relays.count: [0, 1, 2, 4, 8]
  radio.channel_draw: [per-receiver, per-frame]
figures:
  - {recipe: ../figures/recipes/fig3a.go}
  - {recipe: ../figures/recipes/fig3b.go}
  - {recipe: ../figures/recipes/models.go}
