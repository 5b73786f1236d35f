"""Design rainfall and probable maximum precipitation in a spreadsheet."""

from pmpxl.errors import PmpxlError

__all__ = ["PmpxlError", "__version__"]
__version__ = "0.1.0"
