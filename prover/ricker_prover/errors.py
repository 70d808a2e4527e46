"""The ways in which a command fails, each with its exit code."""

from ricker_schema.limits import LimitError

__all__ = ["InputError", "LimitError", "NoProofError"]


class NoProofError(Exception):
    """The search ended without a proof (exit code 1). The message says where it stuck."""


class InputError(Exception):
    """The request is wrong (exit code 2)."""
