"""Redo the eight-voter core proof, and elect certified core committees."""

__version__ = "0.2.0"
