"""Petreczky, Mercère and Tóth, arXiv:1209.0345, item by item. Literal, and slow on purpose."""

from .convolution import S, S_product, convolution_map, extension, monomial
from .equations import Equation, extension_satisfies, is_whole_space, residual, satisfies, single_output
from .errors import HypothesisFails, TooLarge, Undecided
from .extended import O, O_printed, R, R_printed, observability_rank, reachability_rank
from .hankel import hankel_block, hankel_matrix, hankel_product, hankel_rank, markov_parameter, markov_product
from .linear_algebra import rank, rank_factorization
from .maps import InputOutputMap, generalized_input, input_output_map, is_realization, output, simulate, state
from .minimality import isomorphism, minimal_system_with_no_minimal_mode
from .ordering import N, precedes, word, word_number, words
from .parameters import change_of_parameters, spans_parameter_space
from .polynomials import Polynomial
from .properties import (
    dimension,
    distinguishing_input,
    is_equivalent,
    is_isomorphism,
    is_minimal,
    is_minimal_realization,
    is_observable,
    is_reachable,
)
from .rank_check import numerical_rank
from .realizability import input_output_equation, realization_from_equation
from .realization import kalman_ho, realize, svd_factorization
from .reductions import minimality_reduction, observability_reduction, reachability_reduction
from .scheduling import SchedulingSet, affine_embedding
from .shift_space import Phi, realization_from_shifts, shift_basis, shift_relation
from .shifts import equation_from_relation, satisfies_relation, shift
from .switched import from_switched_system, switched_input, switched_map, switched_system
from .system import ALPV, letters

__all__ = [
    "ALPV",
    "Equation",
    "HypothesisFails",
    "InputOutputMap",
    "N",
    "O",
    "O_printed",
    "Phi",
    "Polynomial",
    "R",
    "R_printed",
    "S",
    "S_product",
    "SchedulingSet",
    "TooLarge",
    "Undecided",
    "affine_embedding",
    "change_of_parameters",
    "convolution_map",
    "dimension",
    "distinguishing_input",
    "equation_from_relation",
    "extension",
    "extension_satisfies",
    "from_switched_system",
    "generalized_input",
    "hankel_block",
    "hankel_matrix",
    "hankel_product",
    "hankel_rank",
    "input_output_equation",
    "input_output_map",
    "is_equivalent",
    "is_isomorphism",
    "is_minimal",
    "is_minimal_realization",
    "is_observable",
    "is_reachable",
    "is_realization",
    "is_whole_space",
    "isomorphism",
    "kalman_ho",
    "letters",
    "markov_parameter",
    "markov_product",
    "minimal_system_with_no_minimal_mode",
    "minimality_reduction",
    "monomial",
    "numerical_rank",
    "observability_rank",
    "observability_reduction",
    "output",
    "precedes",
    "rank",
    "rank_factorization",
    "reachability_rank",
    "reachability_reduction",
    "realization_from_equation",
    "realization_from_shifts",
    "realize",
    "residual",
    "satisfies",
    "satisfies_relation",
    "shift",
    "shift_basis",
    "shift_relation",
    "simulate",
    "single_output",
    "spans_parameter_space",
    "state",
    "svd_factorization",
    "switched_input",
    "switched_map",
    "switched_system",
    "word",
    "word_number",
    "words",
]
