"""Values between stations, on an equal-area plane."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats, floats
from pmpxl.errors import OutOfRange

EARTH_KM = 6371.007  # the radius of the sphere with the earth's area
_NEIGHBOURS = 12


def _unit_vectors(latitudes: Floats, longitudes: Floats) -> Floats:
    north, east = np.radians(latitudes), np.radians(longitudes)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)


def distance_km(one: tuple[float, float], other: tuple[float, float]) -> float:
    """Return the distance over the sphere between two places, each a latitude and a longitude."""
    first, second = _unit_vectors(*floats([one, other]).T)
    return float(2 * EARTH_KM * np.arcsin(min(1.0, float(np.linalg.norm(first - second)) / 2)))


class Plane:
    """Lambert's azimuthal equal-area projection about the middle of some places. Points are (east, north) in km."""

    def __init__(self, latitudes: Floats, longitudes: Floats) -> None:
        places = _unit_vectors(latitudes, longitudes)
        up = places.mean(axis=0) / np.linalg.norm(places.mean(axis=0))
        if not (places @ up).min() > 0.5:
            raise OutOfRange("The stations are spread over much of the earth. Check the signs of their coordinates.")
        east = floats([-up[1], up[0], 0]) / np.hypot(up[0], up[1])
        self._axes = np.array([east, np.cross(up, east), up])

    def points(self, latitudes: Floats, longitudes: Floats) -> Floats:
        local = _unit_vectors(latitudes, longitudes) @ self._axes.T
        return floats(EARTH_KM * local[..., :2] * np.sqrt(2 / np.maximum(1 + local[..., 2:], 1e-12)))

    def vectors(self, points: Floats) -> Floats:
        squared = (points**2).sum(axis=-1, keepdims=True) / EARTH_KM**2
        return floats(
            np.concatenate([points / EARTH_KM * np.sqrt(1 - squared / 4), 1 - squared / 2], axis=-1) @ self._axes
        )

    def degrees(self, points: Floats) -> Floats:
        """Convert points on the plane to (longitude, latitude), as GeoJSON has them."""
        x, y, z = np.moveaxis(self.vectors(points), -1, 0)
        return floats(np.degrees(np.stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))], axis=-1)))


class Surface:
    """Inverse-distance weighting of the twelve nearest stations, by great-circle distance.

    A weight fades to nothing at the thirteenth station (Franke and Nielson 1980), so the surface has no steps.
    It passes through every station, and never leaves the range of their values.
    """

    def __init__(self, latitudes: Floats, longitudes: Floats, values: Floats) -> None:
        from scipy.spatial import KDTree

        if np.abs(latitudes).max() > 90 or np.abs(longitudes).max() > 360:
            raise OutOfRange(
                "A latitude is beyond 90, or a longitude beyond 360. Give decimal degrees, latitude first."
            )
        self.plane, self.values = Plane(latitudes, longitudes), values
        self.stations = self.plane.points(latitudes, longitudes)
        self._tree = KDTree(_unit_vectors(latitudes, longitudes))
        places = np.unique(self._tree.data, axis=0)
        if len(places) < 3:
            raise OutOfRange("Fewer than three different places are given. Check the coordinates.")
        gaps = KDTree(places).query(places, 2)[0][:, 1] * EARTH_KM
        self.margin_km = float(np.median(gaps))
        self.reach_km = 2 * float(np.quantile(gaps, 0.9))

    def _nearest(self, points: Floats, count: int) -> tuple[Floats, NDArray[np.int64]]:
        chords, indices = self._tree.query(self.plane.vectors(points), list(range(1, count + 1)))
        return np.where(np.isinf(chords), np.inf, 2 * EARTH_KM * np.arcsin(np.minimum(chords / 2, 1))), indices

    def _weighted(self, distances: Floats, indices: NDArray[np.int64]) -> Floats:
        """Average the neighbours' values by inverse distance.

        The last neighbour only sets where the weights fade; in a small network there is none, and none fade.
        """
        closeness = 1 / np.maximum(distances, 1e-6)
        weights = (closeness[..., :-1] - 0.999 * closeness[..., -1:]) ** 2 * (indices[..., :-1] < self.values.size)
        return floats((weights * np.append(self.values, 0)[indices[..., :-1]]).sum(axis=-1) / weights.sum(axis=-1))

    def at(self, points: Floats) -> Floats:
        return self._weighted(*self._nearest(points, _NEIGHBOURS + 1))

    @cached_property
    def _hull_edges(self) -> Floats:
        from scipy.spatial import ConvexHull

        return floats(ConvexHull(np.vstack([self.stations, self.stations[0] + 1e-4 * np.eye(2)])).equations)

    def covers(self, points: Floats) -> NDArray[np.bool_]:
        """Return whether each point is within `margin_km` of a station, or among them and within `reach_km` of one."""
        distance = self._nearest(points, 1)[0][..., 0]
        among = (points @ self._hull_edges[:, :2].T + self._hull_edges[:, 2] <= 1e-6).all(axis=-1)
        return np.asarray((distance <= self.margin_km) | (among & (distance <= self.reach_km)))

    def grid(self, cells: int) -> Floats:
        """Return the centres of square cells over the covered area, by row and column.

        There are `cells` of them along the longer side.
        """
        low, high = self.stations.min(axis=0) - 1.05 * self.margin_km, self.stations.max(axis=0) + 1.05 * self.margin_km
        size = (high - low).max() / cells
        return np.stack(np.meshgrid(*(np.arange(a, b + size, size) for a, b in zip(low, high, strict=True))), axis=-1)

    def left_out_errors(self) -> Floats:
        """Return each station's value as the others would give it, less its own."""
        distances, indices = self._nearest(self.stations, _NEIGHBOURS + 2)
        others = np.argsort(indices == np.arange(self.values.size)[:, None], axis=1, kind="stable")[:, :-1]
        return (
            self._weighted(np.take_along_axis(distances, others, 1), np.take_along_axis(indices, others, 1))
            - self.values
        )

    def left_out_summary(self) -> dict[str, float]:
        errors, count = self.left_out_errors(), self.values.size
        return {
            "RMSE": float(np.sqrt(np.mean(errors**2))),
            "MAE": float(np.abs(errors).mean()),
            "Bias": float(errors.mean()),
            "RMSE of the plain mean": float(self.values.std() * count / (count - 1)),
        }
