#!/usr/bin/env python3
"""Print the processor seconds and the value of Gurobi's minimum of x'Qx on the simplex, or nothing at the time limit.

The rows of Q come on standard input, and the limit in seconds is the argument. Needs `pip install gurobipy`, whose
free licence takes 200 variables.
"""

import sys
import time

import gurobipy

rows = [[float(entry) for entry in line.split()] for line in sys.stdin]
settings = {"OutputFlag": 0, "Threads": 1, "MIPGap": 1e-6, "TimeLimit": float(sys.argv[1])}
model = gurobipy.Model(env=gurobipy.Env(params=settings))
x = model.addVars(len(rows), ub=1)
model.addConstr(x.sum() == 1)
model.setObjective(gurobipy.quicksum(entry * x[i] * x[j] for i, row in enumerate(rows) for j, entry in enumerate(row)))
start = time.process_time()
model.optimize()
if model.Status == gurobipy.GRB.OPTIMAL:
    print(time.process_time() - start, model.ObjVal)
