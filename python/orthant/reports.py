"""The reports of the jobs. Each has the fields of the command's JSON, which docs/jobs.md describes.

An exact number is a `Fraction`, and a numerical one a `float`. Indices count from 0. A field that this answer does not
have is `None`.
"""

import functools
import json
from collections.abc import Hashable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from . import _formula
from ._call import Call, OnProgress, Path, Progress
from ._display import Latex, table
from ._record import Record

Vector: TypeAlias = list[Fraction]
Matrix: TypeAlias = list[Vector]
Limit: TypeAlias = Literal["time", "cancelled", "memory", "steps"]
Verdict: TypeAlias = Literal[
    "strictly-copositive", "copositive-boundary", "not-copositive", "copositive", "nearly-copositive", "undecided"
]

# A second run must agree with the first on these, or its certificate would prove something else.
_CLAIMED = ("verdict", "status", "matrix", "lower_bound", "upper_bound")


class CertificateStatus(Record):
    """What became of the certificate that a call asked for."""

    status: Literal["written", "unavailable", "stopped", "failed"]
    limit: Limit | None
    cause: str | None


class Report(Record):
    """What every job's report has."""

    job: str
    notes: list[str]
    """Sentences on how the input was read, and warnings. They count rows from 1."""
    certificate: CertificateStatus | None

    def __init__(self, text: str, call: Call | None) -> None:
        self._text, self._call = text, call

    @functools.cached_property
    def _fields(self) -> dict[str, Any]:  # type: ignore[override]
        fields: dict[str, Any] = json.loads(self._text)
        return fields

    def __bool__(self) -> bool:
        raise TypeError("a report is neither true nor false: compare its verdict or its status")

    def to_json(self) -> str:
        """The report as the command prints it, with indices from 1."""
        return self._text

    def write_certificate(
        self, path: Path, *, time_limit: float | None = None, threads: int | None = None, progress: OnProgress = False
    ) -> None:
        """Runs the job again, and saves the proof of this answer. The job's keyword `certificate` does both at once.

        Raises:
            ValueError: This answer has no proof.
            TimeoutError: A limit was reached first.
            OSError: The file could not be written.
        """
        if self._call is None or self._fields.get("limit") in ("time", "cancelled"):
            raise ValueError("this answer has no certificate")

        def accept(again: dict[str, Any]) -> None:
            status = CertificateStatus(again["certificate"])
            if status.status == "stopped" or again.get("limit") == "time":
                raise TimeoutError("a limit was reached before the certificate was complete")
            if status.status == "failed":
                raise OSError(f"the certificate could not be written: {status.cause}")
            if status.status != "written":
                raise ValueError("this answer has no certificate")
            if any(again.get(name) != self._fields.get(name) for name in _CLAIMED):
                raise ValueError("a second run gave another answer: pass `certificate` to the job itself")

        self._call.run(time_limit=time_limit, threads=threads, progress=progress, certificate=path, accept=accept)


class ParseReport(Report):
    """How an input is read."""

    _shown = ("order", "matrix", "parameters", "text", "notes")
    order: int
    matrix: list[list[Fraction | str]]
    """An entry that is not rational is a formula."""
    parameters: list[str] | None
    text: str | None


class Reason(Record):
    """Why a verdict holds. `kind` says which other fields it has."""

    kind: str
    semidefinite: Matrix | None
    nonnegative: Matrix | None


class Rounding(Record):
    """The rounding of the last digits may have decided the verdict."""

    decimals: int
    matrix: Matrix | None
    verdict: Record | None


class Enclosure(Record):
    """How irrational entries were enclosed. Unless `exact_value`, the witness's value is only a bound."""

    digits: int
    exact_value: bool


class Form(Record):
    """The verdict on a polynomial or an inequality, in its own variables."""

    variables: list[str]
    squares: bool
    inequality: bool
    strict: bool
    holds: bool | None
    point: list[Fraction | str] | None


class _VerdictReport(Report):
    verdict: Verdict
    witness: Vector | None
    """An x at which xᵀAx is negative, or on the boundary 0."""
    value: Fraction | None
    tolerance: float | None
    limit: Limit | None
    progress: Progress | None

    @property
    def is_copositive(self) -> bool | None:
        """`None` unless the verdict is exact."""
        return None if self.verdict in ("undecided", "nearly-copositive") else self.verdict != "not-copositive"


class CheckReport(_VerdictReport):
    """Whether a matrix is copositive."""

    _shown = ("verdict", "witness", "value", "tolerance", "limit", "notes")
    reason: Reason
    explanation: str | None
    steps: int
    order: int
    simplex_value: Fraction | None
    rounding: Rounding | None
    enclosure: Enclosure | None
    form: Form | None


class CheckConeReport(_VerdictReport):
    """Whether a matrix is copositive over a cone."""

    _shown = ("verdict", "witness", "value", "weights", "tolerance", "limit", "notes")
    weights: Vector | None
    generators: Matrix | None
    reduced_matrix: Matrix | None
    reduced: Record | None


class ScanReport(Report):
    """A verdict for each row of a table. A bad row has `None`, and a line in `errors`."""

    _shown = ("verdicts", "errors", "notes")
    verdicts: list[Verdict | None]
    errors: list[str]


class End(Record):
    """An end of an interval. It is proved to lie `between` two numbers."""

    _shown = ("exact", "approximately", "closed")
    approximately: float
    between: Vector
    closed: bool
    polynomial: str | None
    exact: str | None
    value: str
    latex: str


class Interval(Record):
    """Values of one parameter. `None` stands for no end."""

    lower: End | None
    upper: End | None


class Condition(Record):
    """One of the conditions that must all hold."""

    text: str
    latex: str
    holds: bool | None


class ConditionsReport(Report):
    """For which values of its parameters a matrix lies in a cone."""

    _shown = ("property", "formula", "limit", "cause", "notes")
    _symbols: Mapping[str, Any] = {}
    parameters: list[str]
    property: str
    formula: str | None
    exact: bool
    """Is the formula necessary as well as sufficient?"""
    conditions: list[Condition]
    intervals: list[Interval] | None
    text: str | None
    limit: Limit | None
    cause: str | None

    @functools.cached_property
    def symbols(self) -> list[Any]:
        """The `parameters` as SymPy symbols: your own, if the input had any."""
        import sympy

        return [self._symbols.get(name, sympy.Symbol(name)) for name in self.parameters]

    @functools.cached_property
    def expression(self) -> Any:  # noqa: ANN401
        """The conditions as a Boolean expression of SymPy in the `symbols`."""
        return _formula.to_sympy(self._known_formula(), dict(zip(self.parameters, self.symbols, strict=True)))

    def function(self, /, *values: object, **named: object) -> Any:  # noqa: ANN401
        """Tells where the conditions hold, for numbers or arrays that broadcast together.

        Give the values in the order of `parameters`, or by name. It computes in floating point, so it may err within
        rounding of the boundary. `orthant.scan` is exact.
        """
        ours = {str(symbol): name for name, symbol in self._symbols.items()}
        given = dict(zip(self.parameters, values, strict=False)) | {ours.get(k, k): v for k, v in named.items()}
        if set(given) != set(self.parameters) or len(values) + len(named) != len(given):
            raise TypeError(f"give one value for each of {', '.join(self.parameters)}")
        return _formula.on_arrays(self._known_formula(), given)

    def _known_formula(self) -> str:
        if self.formula is None:
            raise ValueError(f"no conditions were found: {self.cause or f'the {self.limit} limit was reached'}")
        return self.formula

    def _repr_latex_(self) -> str:
        if not self.conditions:
            return super()._repr_latex_()
        heading = f"{self.property} {'exactly if' if self.exact else 'if'}"
        return table({heading: Latex(self._typeset())} | ({"notes": self.notes} if self.notes else {}))

    def _typeset(self) -> str:
        return "\\begin{cases}" + " \\\\ ".join(condition.latex for condition in self.conditions) + "\\end{cases}"


class ZerosReport(_VerdictReport):
    """Where a copositive form vanishes."""

    _shown = ("verdict", "minimal_zeros", "copositive_plus", "extreme", "limit", "notes")
    minimal_zeros: Matrix
    supports: list[list[int]]
    complete: bool
    copositive_plus: bool | None
    extreme: bool | None
    parts: list[Matrix] | None


class ExplainReport(Report):
    """A proof that a person can follow."""

    _shown = ("inside", "argument", "text", "limit", "notes")
    inside: bool | None
    argument: str | None
    text: str
    passages: list[Record]
    steps: list[Record]
    limit: Limit | None

    def __str__(self) -> str:
        return self.text


class Claim(Record):
    """What a certificate proves. `kind` says which other fields it has."""

    _shown = ("kind",)
    kind: str


class VerifyReport(Report):
    """Whether a certificate is a valid proof."""

    _shown = ("status", "claim", "reason", "limit", "notes")
    status: Literal["accepted", "rejected", "stopped"]
    claim: Claim | None
    order: int | None
    steps: int | None
    reason: str | None
    limit: Limit | None


class Evidence(Record):
    """Why a matrix is inside or outside a cone. `kind` says which other fields it has."""

    kind: str


class Placement(Record):
    """Where a matrix stands with respect to one cone."""

    _shown = ("cone", "standing")
    cone: str
    standing: Literal["inside", "outside", "numerically-inside", "numerically-outside", "undecided"]
    evidence: Evidence


class ClassifyReport(Report):
    """Which cones hold a matrix. `report["spn"]` is one of its `cones`."""

    cones: list[Placement]

    def __getitem__(self, cone: str) -> Placement:
        return {placement.cone: placement for placement in self.cones}[cone]

    def _summary(self) -> dict[str, object]:
        standings: dict[str, object] = {entry.cone.replace("-", "_"): entry.standing for entry in self.cones}
        return standings | ({"notes": self.notes} if self.notes else {})


class Factorization(Record):
    """The sum of w vvᵀ over the `weights` w and the `factors` v."""

    exact: bool
    weights: Vector
    factors: Matrix
    residual: float


class CpRank(Record):
    """The rank, and bounds on the least number of terms."""

    rank: int
    lower: int
    upper: int | None


class FactorReport(Report):
    """Whether a matrix is completely positive, with its factors or a cut."""

    _shown = ("verdict", "exact", "weights", "factors", "cut", "value", "limit", "notes")
    verdict: Literal["completely-positive", "approximately-factored", "not-completely-positive", "undecided"]
    reason: Evidence
    exact: bool | None
    weights: Vector | None
    factors: Matrix | None
    residual: float | None
    cp_rank: CpRank | None
    cut: Matrix | None
    value: Fraction | None
    depth: float | None
    nearest: Factorization | None
    terms_asked: int | None
    limit: Limit | None


class CutOrigin(Record):
    """The method that found a cut, and the indices that it used."""

    method: str
    support: list[int]
    blocks: list[list[int]] | None


class Piece(Record):
    """A doubly nonnegative matrix of order at most 4, and the indices on which it lies."""

    support: list[int]
    matrix: Matrix


class Decomposition(Record):
    """Pieces that sum to A with its diagonal multiplied by 1 + `excess`, which is 0 in a proof."""

    blocks: list[list[int]]
    pieces: list[Piece]
    excess: Fraction


class SeparateReport(Report):
    """A copositive cut K with ⟨K, A⟩ < 0, if the method found one, or pieces that show that there is none."""

    _shown = ("status", "cut", "value", "limit", "notes")
    status: Literal[
        "separated", "no-cut", "completely-positive", "nearly-completely-positive", "not-completely-positive", "limit"
    ]
    cut: Matrix | None
    value: Fraction | None
    depth: float | None
    origin: CutOrigin | None
    berman_xu: Record | None
    decomposition: Decomposition | None
    limit: Limit | None


class ProjectReport(Report):
    """The nearest matrix of a cone, with proved bounds on the distance."""

    _shown = ("status", "matrix", "lower_bound", "upper_bound", "limit", "notes")
    status: Literal["optimal", "infeasible", "limit"]
    cone: str
    matrix: Matrix | None
    lower_bound: float
    upper_bound: float | None
    gap: float | None
    complement: Matrix | None
    factorization: Factorization | None
    rounds: int
    limit: Limit | None


class StqpReport(Report):
    """The optimum of xᵀQx on the simplex. The bounds are equal unless a limit was reached."""

    _shown = ("value", "point", "lower_bound", "upper_bound", "limit", "notes")
    maximize: bool
    value: Fraction
    point: Vector
    lower_bound: Fraction
    upper_bound: Fraction
    steps: int
    rounding: str
    class_: str | None
    limit: Limit | None


class CutRound(Record):
    """The relaxation, or one round of cuts."""

    _shown = ("bound", "added")
    bound: float | None
    estimate: float | None
    added: int


class Cuts(Record):
    """The rounds of cuts, and why they ended."""

    rounds: list[CutRound]
    end: Evidence


class StableSetReport(Report):
    """A largest stable set or clique. Its size is `upper_bound` unless a limit was reached."""

    _shown = ("set", "upper_bound", "limit", "notes")
    set: list[Hashable]
    """The graph's own names for the vertices, or else their positions from 0."""
    upper_bound: int
    cuts: Cuts | None
    limit: Limit | None


class BoundReport(Report):
    """What a level of a hierarchy gives."""

    _shown = ("status", "bound", "margin", "cause", "limit", "notes")
    status: Literal[
        "exact",
        "numerical",
        "member",
        "not-member",
        "numerically-member",
        "numerically-not-member",
        "failed",
        "stopped",
    ]
    hierarchy: str
    level: int
    maximize: bool
    bound: Fraction | float | None
    monomial: list[int] | None
    estimate: float | None
    accurate: bool | None
    separator: Matrix | None
    margin: float | None
    tolerance: float | None
    cause: str | None
    limit: Limit | None


class ProgramSolution(Record):
    """A feasible point of a program, or a ray."""

    _shown = ("value", "matrix", "variables")
    value: Fraction
    matrix: Matrix
    variables: Vector | None
    weights: Vector | None
    factors: Matrix | None


class ProgramLevel(Record):
    """A program with a level of a hierarchy in place of its cone."""

    _shown = ("hierarchy", "level", "side", "outcome", "exact", "estimate", "cause")
    hierarchy: str
    level: int
    side: Literal["lower", "upper"]
    outcome: Literal["solved", "inaccurate", "infeasible", "unbounded", "unsolved"]
    exact: bool
    estimate: float | None
    relaxed_matrix: list[list[float]] | None
    cause: str | None


class ProgramReport(Report):
    """Exact bounds on the optimum of a linear program over either cone."""

    _shown = ("status", "lower_bound", "upper_bound", "solution", "hierarchy", "limit", "notes")
    status: Literal["optimal", "infeasible", "unbounded", "limit", "bound", "no-bound"]
    lower_bound: Fraction | None
    upper_bound: Fraction | None
    gap: float | None
    rounding: str
    solution: ProgramSolution | None
    dual_solution: ProgramSolution | None
    ray: ProgramSolution | None
    dual_ray: ProgramSolution | None
    steps: int
    cuts: Cuts | None
    hierarchy: ProgramLevel | None
    limit: Limit | None


class Violation(Record):
    """By how much a point misses the constraint that it misses most."""

    amount: float
    constraint: str | None


class SolveReport(Report):
    """The global optimum of a quadratic problem. It is numerical."""

    _shown = ("status", "value", "point", "bound", "message", "limit", "notes")
    status: Literal["optimal", "infeasible", "unbounded", "limit"]
    method: str
    maximize: bool
    value: float | None
    bound: float | None
    gap: float | None
    variables: list[str]
    point: dict[str, float] | None
    violation: Violation | None
    ray: dict[str, Fraction] | None
    nodes: int
    cuts: int
    message: str | None
    limit: Limit | None
