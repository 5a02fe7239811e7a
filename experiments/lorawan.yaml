description: >
  The paper's floor under LoRaWAN in Europe. With 13 bytes of overhead, SF10
  leaves no room for redundancy within the duty cycle. SF9 does.
radio:
  region: eu868
  channels_mhz: [868.1, 868.3, 868.5]
  overhead_bytes: 13
sweep:
  relays.count: [0, 1, 8]
  sensors:
    - {spreading_factor: 10, redundancy: 0}
    - {spreading_factor: 9, redundancy: 3}
  radio.channel_draw: [per-receiver, per-frame]
