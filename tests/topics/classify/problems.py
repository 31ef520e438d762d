PROBLEMS = [("classify", {"system": "y[n] = n x[n]"})]
