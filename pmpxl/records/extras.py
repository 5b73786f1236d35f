"""The optional extras, and the refusal when one is absent."""

from importlib import import_module

from pmpxl.errors import PmpxlError

_PACKAGES = {"gis": ("pyogrio", "pyproj"), "netcdf": ("xarray", "netCDF4")}


def require(extra: str, doubt: str, otherwise: str) -> None:
    """Refuse to go on if an optional extra is not installed.

    `doubt` says what needs the extra, and `otherwise` how to do without.
    """
    try:
        for package in _PACKAGES[extra]:
            import_module(package)
    except ImportError:
        packages = " ".join(_PACKAGES[extra])
        raise PmpxlError(
            f'{doubt}, which needs the optional extra pmpxl[{extra}]. Add it with "pipx inject pmpxl {packages}", or '
            f'in a virtual environment with "pip install {packages}". Or {otherwise}.'
        ) from None
