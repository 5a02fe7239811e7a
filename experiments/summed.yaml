description: The paper's floor when the powers of colliding frames add up.
receiver: {interference: sum}
sweep:
  relays.count: [0, 1, 8]
  radio.channel_draw: [per-receiver, per-frame]
