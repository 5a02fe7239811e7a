# Fitted by lorarelay fit to 24 readings from 11.402 to 147.22 m, sent at 14 dBm.
# Took the noise out of each RSSI by its SNR.
# Shadowing cannot be told from fading, since no distance has 20 readings. The whole spread is written as shadowing, with no fading.
propagation:
  exponent: 3.8433
  reference: {distance_m: 1, loss_db: 48.150}
  shadowing_db: 1.892
  fading: none
