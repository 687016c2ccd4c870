"""The product's version, which the build and every store record."""

__version__ = "0.3.0"
