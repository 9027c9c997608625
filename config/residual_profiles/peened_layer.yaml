source: The usual shape after peening, simplified and unconfirmed. Tension below the layer balances it
depth: [0, 0.25, 1, 1.5]
stress: [1, 1, 0, -0.3]
