"""The convex programs: (SQP), (LP) and (SOCP), on the lifted polyhedron."""
