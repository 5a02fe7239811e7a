# Fitted by lorarelay fit to 50 readings from 3 to 50 m, sent at 14 dBm.
# Shadowing cannot be told from fading, since no distance has 20 readings. The whole spread is written as shadowing, with no fading.
propagation:
  exponent: 3.4677
  reference: {distance_m: 1, loss_db: 71.384}
  shadowing_db: 6.320
  fading: none
