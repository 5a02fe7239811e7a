# Not measured in your building: these are from a LoRaWAN office at 868 MHz
# (arXiv:2505.06375), with Rayleigh fading added.
propagation:
  exponent: 3.62
  reference: {distance_m: 1, loss_db: 31.3}
  fading: rayleigh
