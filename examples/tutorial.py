"""The tutorial in Python: convection at a Rayleigh number of 10,000, stepped, solved and analysed."""
import geoflow as gf

grid = gf.Grid.box([24, 24], [0, 0], [1, 1])
convection = gf.Operator.convection(gf.Discretization.staggered(grid))
convection.set_parameter("rayleigh", 1e4)

# 1. Step from the standard start, and write the state.
state = convection.create_state()
gf.Integrator(convection).advance(state, 0.05)
gf.Output("tutorial", "replace").write(state)

# 2. Solve for the steady state that this leads to.
gf.Solver(convection).solve(state)
nusselt = convection.get_diagnostic(state, "nusselt", boundary="top")

# 3. Ask whether it is stable.
eigen = gf.Eigen(convection)
eigen.solve(state)
print(f"Nu = {nusselt:.3f}; the slowest disturbance grows at the rate {eigen.get_growth_rate(0):.1f}")
