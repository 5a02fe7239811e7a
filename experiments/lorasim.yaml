# The single-gateway program of LoRaSim 0.2.1 (Bor and Voigt). Its DER is 1 - mlr.
# Over 20 runs each, LoRaSim gives 0.8135 with capture and 0.7690 without, with
# standard errors of 0.0009 and 0.0013.
description: LoRaSim's setup, with its full collision check and with its simple one.
duration: 100000s
sensors:
  count: 100
  placement: {disc: {radius: 98.95}}
  traffic: poisson
  period: 1000s
  spreading_factor: 12
  measurement_bytes: 20
  redundancy: 0
radio:
  channels_mhz: [868]
propagation:
  exponent: 2.08
  reference: {distance_m: 40, loss_db: 127.41}
  fading: none
sweep:
  receiver:
    - {capture_db: 6, preamble_grace_symbols: 3}
    - {capture_db: none, preamble_grace_symbols: 0}
stop: {runs: 400}
