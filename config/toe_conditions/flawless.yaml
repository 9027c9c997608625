description: "The papers' model: a smooth toe, whose crack must start by strain-life and then grows with a straight front"
