PROBLEMS = [("theorem", {"name": "shift", "x": "(1/2)^n u[n]", "by": 2})]
