"""Problems and logs from the seeded families, as files."""

import json

from tests.support.families import ranging


def write_ranging(path, n, p):
    centers, radii = ranging(n, p, 1)
    path.write_text(json.dumps({"centers": centers, "radii": radii}))
    return path


def log_text(groups):
    """A log, from a dict that gives each group's centers and radii."""
    dimension = len(next(iter(groups.values()))[0][0])
    lines = [",".join(["fix", *(f"x{axis + 1}" for axis in range(dimension)), "r"])]
    for name, (centers, radii) in groups.items():
        lines += [",".join(map(str, [name, *center, radius])) for center, radius in zip(centers, radii)]
    return "\n".join(lines) + "\n"


def write_log(path, count):
    path.write_text(log_text({fix: ranging(2, 5, fix) for fix in range(1, count + 1)}))
    return path
