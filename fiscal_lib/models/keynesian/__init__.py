"""The five-equation Keynesian model of Tintner, Consigliere and Carneiro."""

from fiscal_lib.models.keynesian.model import KeynesianModel
from fiscal_lib.models.keynesian.result import KeynesianResult

__all__ = ["KeynesianModel", "KeynesianResult"]
