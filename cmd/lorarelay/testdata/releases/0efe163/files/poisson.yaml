duration: 30m
sensors: {count: 80, traffic: poisson, placement: {disc: {radius: 90}}, redundancy: 1}
relays: {count: 3, placement: {points: [[40, 0], [0, 40], [-30, -30]]}, transmit_window: 100ms}
gateways: [[0, 0], [50, 50]]
radio: {bandwidth_khz: 250}
propagation: {exponent: 2.08, reference: {distance_m: 40, loss_db: 127.41}, shadowing_db: 3}
sweep:
  receiver:
    - {capture_db: none, sensitivity: lorasim}
    - {interference: sum, sensitivity: {7: -124, 10: -133}}
  propagation.fading: [none, rayleigh]
stop: {runs: 40}
figures: []
