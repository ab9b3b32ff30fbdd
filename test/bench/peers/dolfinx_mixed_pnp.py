#!/usr/bin/python3
"""Gao and Sun's (2018) manufactured case at lowest order, in DOLFINx 0.5.

Each matrix is factorised once, and the two ions share theirs. The concentrations are eliminated,
which leaves a positive definite system for each flux. The potential's saddle point is solved as it
stands, with one value pinned. Prints the six L2 errors as JSON.
"""
import argparse
import itertools
import json
import os

for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "SCOTCH_PTHREAD_NUMBER"):
    os.environ.setdefault(name, "1")

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc
from ufl import cos, div, dot, dx, exp, grad, inner, pi

JIT = {"cffi_extra_compile_args": ["-O3", "-march=native", "-g0"]}
SOLVERS = {
    "cholmod": ("cholesky", "cholmod", {"pc_factor_mat_ordering_type": "external"}),
    "petsc-cholesky": ("cholesky", "petsc", {"pc_factor_mat_ordering_type": "nd"}),
    "mumps": ("cholesky", "mumps", {"mat_mumps_icntl_14": 100, "mat_mumps_icntl_7": 0}),
    "umfpack": ("lu", "umfpack", {"pc_factor_mat_ordering_type": "external"}),
    "superlu": ("lu", "superlu", {}),
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--cells", type=int, default=128)
parser.add_argument("--ions", choices=SOLVERS, default="cholmod")
parser.add_argument("--potential", choices=SOLVERS, default="umfpack")
args = parser.parse_args()


def function(space, numbers=itertools.count(1000)):
    """DOLFINx 0.5 numbers functions by their addresses, which would defeat its cache of forms."""
    made = fem.Function(space)
    made._count = next(numbers)
    return made


def compiled(form):
    return fem.form(form, jit_params=JIT)


def factorised(form, conditions, solver, prefix):
    matrix = fem.petsc.assemble_matrix(compiled(form), bcs=conditions)
    matrix.assemble()
    matrix.setOption(PETSc.Mat.Option.SYMMETRIC, True)
    kind, package, more = SOLVERS[solver]
    settings = {"ksp_type": "preonly", "pc_type": kind, "pc_factor_mat_solver_type": package}
    for key, value in {**settings, **more}.items():
        PETSc.Options()[prefix + key] = value
    ksp = PETSc.KSP().create(MPI.COMM_SELF)
    ksp.setOptionsPrefix(prefix)
    ksp.setFromOptions()
    ksp.setOperators(matrix)
    return ksp


def assembled(form, out):
    out.array[:] = 0
    fem.petsc.assemble_vector(out, form)
    return out


step = 1 / args.cells
domain = mesh.create_unit_square(MPI.COMM_SELF, args.cells, args.cells)
domain.topology.create_connectivity(1, 2)
walls = mesh.exterior_facet_indices(domain.topology)
flux_element = ufl.FiniteElement("RT", ufl.triangle, 1)
cell_element = ufl.FiniteElement("DG", ufl.triangle, 0)
H, V, W = (
    fem.FunctionSpace(domain, element, jit_params=JIT)
    for element in (flux_element, cell_element, flux_element * cell_element)
)

x, y = ufl.SpatialCoordinate(domain)
t = fem.Constant(domain, 0.0)
p = 2 * pi**2 * exp(t) * cos(pi * x) * cos(pi * y)
n = 4 * pi**2 * t**3 * cos(2 * pi * x)
psi = exp(t) * cos(pi * x) * cos(pi * y) - t**3 * cos(2 * pi * x)
sources = [
    (1 + 2 * pi**2) * p - dot(grad(p), grad(psi)) + p * (p - n),
    12 * pi**2 * t**2 * cos(2 * pi * x) + 4 * pi**2 * n + dot(grad(n), grad(psi)) - n * (p - n),
]

field = function(W)
sigma, potential = ufl.split(field)
concentrations = [function(V), function(V)]
fluxes = [function(H), function(H)]
J, chi, v = ufl.TrialFunction(H), ufl.TestFunction(H), ufl.TestFunction(V)
cell_load, flux_load, field_load = (f.vector.copy() for f in (concentrations[0], fluxes[0], field))
areas = assembled(compiled(v * dx), cell_load).array.copy()

blocked = fem.locate_dofs_topological(H, 1, walls)
ions = factorised(
    (dot(J, chi) + step * div(J) * div(chi)) * dx,
    [fem.dirichletbc(function(H), blocked)],
    args.ions,
    "ions_",
)
divergence = fem.petsc.assemble_matrix(compiled(div(J) * v * dx))
divergence.assemble()
# One form for both sources, so that what they have in common is evaluated once.
pairs = fem.VectorFunctionSpace(domain, ("DG", 0))
supply = compiled(dot(ufl.as_vector(sources), ufl.TestFunction(pairs)) * dx(degree=6))
supplies = function(pairs).vector.copy()
# Each ion in turn puts its charge density here, and its concentration with one step's supply added.
carried, supplied = function(V), function(V)
drift = compiled((carried * inner(sigma, chi) - supplied * div(chi)) * dx)

(s, u), (r, w) = ufl.TrialFunctions(W), ufl.TestFunctions(W)
cell_dofs = W.sub(1).dofmap.list.array
fixed = np.sort(np.append(fem.locate_dofs_topological(W.sub(0), 1, walls), cell_dofs[0]))
poisson = factorised(
    (dot(s, r) + u * div(r) + div(s) * w) * dx,
    [fem.dirichletbc(function(W), fixed.astype(np.int32))],
    args.potential,
    "potential_",
)


def solve_potential():
    charge = concentrations[0].x.array - concentrations[1].x.array
    field_load.array[:] = 0
    field_load.array[cell_dofs] = -areas * (charge - areas @ charge)
    field_load.array[fixed] = 0
    poisson.solve(field_load, field.vector)
    field.x.array[cell_dofs] -= areas @ field.x.array[cell_dofs]


concentrations[0].x.array[:] = assembled(compiled(p * v * dx(degree=6)), cell_load).array / areas
solve_potential()
for level in range(1, args.cells + 1):
    t.value = level * step
    made = assembled(supply, supplies).array.reshape(-1, 2).T
    for sign, c, flux, source in zip((1, -1), concentrations, fluxes, made):
        carried.x.array[:] = sign * c.x.array
        supplied.x.array[:] = c.x.array + step * source / areas
        assembled(drift, flux_load).array[blocked] = 0
        ions.solve(flux_load, flux.vector)
        divergence.mult(flux.vector, cell_load)
        c.x.array[:] = supplied.x.array + step * cell_load.array / areas
    solve_potential()

differences = [
    concentrations[0] - p,
    fluxes[0] - grad(p) - p * grad(psi),
    concentrations[1] - n,
    fluxes[1] - grad(n) + n * grad(psi),
    potential - psi,
    sigma - grad(psi),
]
errors = [fem.assemble_scalar(compiled(inner(e, e) * dx(degree=8))) ** 0.5 for e in differences]
print(json.dumps({"errors": errors}))
