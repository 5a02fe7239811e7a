duration: 30m
stop: {precision: 0.1}
