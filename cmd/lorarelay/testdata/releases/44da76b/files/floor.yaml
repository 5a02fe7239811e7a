duration: 1m
sensors: {count: 30, redundancy: 0}
relays: {count: 1}
