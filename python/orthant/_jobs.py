"""One function a job. The keywords are the command's options, which docs/jobs.md describes."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar, Unpack

from . import _call, _input, _native, reports
from ._call import Call, OnProgress, Path
from ._input import Encoded, Input, InputError

Cone: TypeAlias = Literal["copositive", "completely-positive"]
Form: TypeAlias = Literal["primal", "dual"]
Constraints: TypeAlias = Iterable[tuple[Input, Literal["=", "<=", ">="], object]]
Promise: TypeAlias = Literal["none", "integer", "reciprocal"]
AnyReport = TypeVar("AnyReport", bound=reports.Report)

# `check` takes a few microseconds on the bytes of an array up to order 8.
_SMALL_ARRAY_ENTRIES = 64
_PLAIN_CHECK = {"job": "check"}


class Controls(TypedDict, total=False):
    """The keywords of every job."""

    time_limit: float | None
    """Seconds after which the job stops, and reports what it has."""
    threads: int | None
    """For long exact searches. The default is one for each core."""
    progress: OnProgress
    """True shows a bar. A function gets a `Progress` up to twenty times a second, and stops the job by raising."""
    certificate: Path | None
    """Where to save the proof. The report's `certificate.status` says whether there was one."""


class MatrixControls(Controls, total=False):
    """The keywords of every job that reads a matrix."""

    set: Mapping[Any, object]
    """Values for parameters, by name or SymPy symbol."""
    variables: Iterable[object]
    """The letters of a polynomial that are its variables. The rest are parameters."""


def parse(
    matrix: Input, *, to: str | None = None, digits: int | None = None, **controls: Unpack[MatrixControls]
) -> reports.ParseReport:
    """Shows how a matrix is read. `to` writes it in a format such as "latex", and `digits` rounds its roots."""
    return run(reports.ParseReport, call("parse", _input.matrix(matrix), to=to, digits=digits), controls)


def check(
    matrix: Input,
    *,
    method: str = "auto",
    tolerance: float | None = None,
    trace: bool = False,
    explain: bool = False,
    **controls: Unpack[MatrixControls],
) -> reports.CheckReport:
    """Decides whether xᵀAx ≥ 0 for every x ≥ 0.

    Args:
        matrix: A float in it stands for its shortest decimal, so 0.1 is 1/10.
        method: The exact engine, or the name of a published test.
        tolerance: The ε of a method that may show only xᵀAx ≥ −ε on the simplex.
        trace: Record the steps of a named method.
        explain: Up to order 8, look for a split A = P + N to give as the reason.

    >>> check([[1, -2], [-2, 3]])
    CheckReport(verdict='not-copositive', witness=[2, 1], value=-1)
    """
    has_options = controls or method != "auto" or tolerance is not None or trace or explain
    if not has_options and (data := _input.small_array(matrix, _SMALL_ARRAY_ENTRIES)):
        try:
            return reports.CheckReport(_native.check_small(data), Call(_PLAIN_CHECK, Encoded(data)))
        except ValueError:
            pass  # The long way says where the fault is.
    job = call("check", _input.matrix(matrix), method=method, tolerance=tolerance, trace=trace, explain=explain)
    return run(reports.CheckReport, job, controls)


def check_cone(
    matrix: Input,
    *,
    generators: Input = None,
    inequalities: Input = None,
    method: str = "auto",
    **controls: Unpack[MatrixControls],
) -> reports.CheckConeReport:
    """Decides whether xᵀAx ≥ 0 on the cone that the rows of `generators` span, or on Gx ≥ 0 for G = `inequalities`."""
    cone = {"generators": _vectors(generators), "inequalities": _vectors(inequalities)}
    return run(reports.CheckConeReport, call("check-cone", _input.matrix(matrix), method=method, **cone), controls)


def scan(matrix: Input, table: Input, **controls: Unpack[MatrixControls]) -> reports.ScanReport:
    """Decides a matrix with parameters at each row of a table: a frame, a mapping from names to columns, or CSV."""
    return run(reports.ScanReport, call("scan", _input.matrix(matrix), table=_input.table(table)), controls)


def conditions(
    matrix: Input,
    *,
    strict: bool = False,
    cone: Cone = "copositive",
    to: str | None = None,
    at: Mapping[Any, object] | None = None,
    **controls: Unpack[MatrixControls],
) -> reports.ConditionsReport:
    """Finds the values of the parameters for which a matrix is copositive.

    The report's `expression` is for SymPy, and its `function` for arrays.

    Args:
        matrix: A matrix, a polynomial or an inequality with parameters.
        strict: Ask for strict copositivity.
        cone: Or ask for complete positivity.
        to: Also write the conditions as "latex", "python", "c" or "mathematica".
        at: Values of all parameters, at which each condition is marked as holding or failing.
    """
    encoded = _input.matrix(matrix)
    job = call("conditions", encoded, strict=strict, cone=cone, to=to, at=_values(at, "at"))
    report = run(reports.ConditionsReport, job, controls)
    report._symbols = _symbols_by_name(encoded)
    return report


def zeros(matrix: Input, *, most: int | None = None, **controls: Unpack[MatrixControls]) -> reports.ZerosReport:
    """Lists the minimal zeros of a copositive form, and tells whether it is copositive-plus and extreme.

    It stops after `most` zeros, by default 10,000.
    """
    return run(reports.ZerosReport, call("zeros", _input.matrix(matrix), most=most), controls)


def explain(
    matrix: Input,
    *,
    to: Literal["text", "latex"] = "text",
    cone: Cone = "copositive",
    cases: bool = False,
    steps: int | None = None,
    **controls: Unpack[MatrixControls],
) -> reports.ExplainReport:
    """Says why a matrix lies in a cone or does not, in a proof that a person can follow. Print the report to read it.

    `cases` gives the cases of the engine's search even where an identity is shorter, in at most so many `steps`.
    """
    job = call("explain", _input.matrix(matrix), to=to, cone=cone, cases=cases, steps=steps)
    return run(reports.ExplainReport, job, controls)


def verify(
    proof: Path | bytes,
    *,
    matrix: Input = None,
    graph: Input = None,
    program: Input = None,
    cone: Cone | None = None,
    form: Form | None = None,
    generators: Input = None,
    inequalities: Input = None,
    constraints: Constraints | None = None,
    set: Mapping[Any, object] | None = None,
    variables: Iterable[object] = (),
    time_limit: float | None = None,
    threads: int | None = None,
    progress: OnProgress = False,
) -> reports.VerifyReport:
    """Checks a certificate in exact arithmetic, from its path or its text.

    The keywords from `matrix` to `variables` name input, as a job takes it, that the proof must be about.
    """
    source: str | bytes
    if _input.is_path(proof):
        source = os.fsdecode(proof)
        os.stat(source)  # Python's error names the file.
    elif (text := _input.as_text(proof)) is not None:
        source = text.data
    else:
        raise InputError(f"a {type(proof).__name__} is not a certificate: give its path or its text")
    its_matrix = None if matrix is None else _input.matrix(matrix)
    subject = (
        its_matrix.data if its_matrix else None,
        None if graph is None else _input.graph(graph).data,
        None if program is None else _input.program(program).data,
    )
    options = {"cone": cone, "form": form, "generators": _vectors(generators), "inequalities": _vectors(inequalities)}
    request = _call.to_json(options | {"constraints": None if constraints is None else _constraints(constraints)})
    symbols = _call.to_json(_symbols(set, variables))
    with _call.controls(time_limit, threads, progress) as controls, _call.refusals(its_matrix or Encoded(b"")):
        return reports.VerifyReport(_native.verify(request, source, symbols, subject, controls), None)


def classify(matrix: Input, **controls: Unpack[MatrixControls]) -> reports.ClassifyReport:
    """Places a matrix in each of six cones, with evidence."""
    return run(reports.ClassifyReport, call("classify", _input.matrix(matrix)), controls)


def factor(
    matrix: Input,
    *,
    method: str = "auto",
    terms: int | None = None,
    numerical: bool = False,
    trace: bool = False,
    **controls: Unpack[MatrixControls],
) -> reports.FactorReport:
    """Decides whether a matrix is completely positive. A yes comes with factors, and a no with a cut.

    `terms` tries hard for at most so many. `numerical` does not make numerical factors exact.
    """
    job = call("factor", _input.matrix(matrix), method=method, terms=terms, numerical=numerical, trace=trace)
    return run(reports.FactorReport, job, controls)


def separate(
    matrix: Input, *, method: str = "auto", trace: bool = False, **controls: Unpack[MatrixControls]
) -> reports.SeparateReport:
    """Looks for a copositive K with ⟨K, A⟩ < 0, in the family of cuts that `method` names."""
    return run(reports.SeparateReport, call("separate", _input.matrix(matrix), method=method, trace=trace), controls)


def project(
    matrix: Input,
    *,
    cone: Cone = "copositive",
    method: str = "auto",
    tolerance: float | None = None,
    constraints: Constraints = (),
    trace: bool = False,
    **controls: Unpack[MatrixControls],
) -> reports.ProjectReport:
    """Finds the nearest matrix X of a cone, in the Frobenius norm. A constraint (C, "=", b) requires ⟨C, X⟩ = b."""
    written = _constraints(constraints)
    options = {"cone": cone, "method": method, "tolerance": tolerance, "constraints": written, "trace": trace}
    return run(reports.ProjectReport, call("project", _input.matrix(matrix), **options), controls)


def stqp(
    matrix: Input,
    *,
    maximize: bool = False,
    method: str = "auto",
    tolerance: float | None = None,
    rounding: Promise = "none",
    start: Input = None,
    trace: bool = False,
    **controls: Unpack[MatrixControls],
) -> reports.StqpReport:
    """Minimizes xᵀQx over x ≥ 0 with Σx = 1, exactly. `tolerance`, `rounding` and `start` serve the method "partition".

    >>> stqp([[1, 0], [0, 2]]).value
    Fraction(2, 3)
    """
    partition = {"tolerance": tolerance, "rounding": rounding, "start": _vectors(start)}
    job = call("stqp", _input.matrix(matrix), maximize=maximize, method=method, trace=trace, **partition)
    return run(reports.StqpReport, job, controls)


def stable_set(
    graph: Input,
    *,
    method: str = "auto",
    rounds: int | None = None,
    per_round: int | None = None,
    trace: bool = False,
    **controls: Unpack[Controls],
) -> reports.StableSetReport:
    """Finds a largest stable set of a NetworkX graph, a list of edges, an adjacency matrix or a file.

    The method "cuts", or the name of a family of cuts, gives the bound after each of its `rounds`.
    """
    return _run_on_graph("stable-set", graph, _with_cuts(method, rounds, per_round, trace), controls)


def clique(
    graph: Input,
    *,
    method: str = "auto",
    rounds: int | None = None,
    per_round: int | None = None,
    trace: bool = False,
    **controls: Unpack[Controls],
) -> reports.StableSetReport:
    """Finds a largest clique. It takes what `stable_set` takes."""
    return _run_on_graph("clique", graph, _with_cuts(method, rounds, per_round, trace), controls)


def bound(
    matrix: Input,
    *,
    hierarchy: str = "k",
    level: int = 0,
    membership: bool = False,
    maximize: bool = False,
    **controls: Unpack[MatrixControls],
) -> reports.BoundReport:
    """Bounds xᵀAx on the simplex by a level of a hierarchy, or with `membership` asks whether A lies in that level."""
    options = {"hierarchy": hierarchy, "level": level, "membership": membership, "maximize": maximize}
    return run(reports.BoundReport, call("bound", _input.matrix(matrix), **options), controls)


def program(
    model: Input,
    *,
    cone: Cone | None = None,
    form: Form | None = None,
    method: str = "auto",
    hierarchy: str | None = None,
    level: int | None = None,
    tolerance: float | None = None,
    rounding: Promise = "none",
    start: Input = None,
    rounds: int | None = None,
    per_round: int | None = None,
    trace: bool = False,
    **controls: Unpack[Controls],
) -> reports.ProgramReport:
    """Solves a linear program over the copositive or the completely positive cone.

    The model is JSON or SDPA, as text or a path, or a mapping with the keys of that JSON and any kind of matrix.
    With `hierarchy` or `level`, it gives the one bound of that level in place of the optimum.
    """
    options = _with_cuts(method, rounds, per_round, trace, own=("partition",))
    options |= {"hierarchy": hierarchy, "level": level}
    options |= {"cone": cone, "form": form, "tolerance": tolerance, "rounding": rounding, "start": _vectors(start)}
    return run(reports.ProgramReport, call("program", _input.program(model), trace=trace, **options), controls)


def solve(
    problem: Input,
    constraints: Iterable[Input] = (),
    *,
    maximize: bool = False,
    method: str = "auto",
    gap: float | None = None,
    cuts: bool = True,
    family: str = "auto",
    as_published: bool = False,
    triangles: bool = False,
    trace: bool = False,
    **controls: Unpack[Controls],
) -> reports.SolveReport:
    """Finds the global optimum of a quadratic problem, numerically.

    The problem is everyday notation, LP or MPS, as text or a path. Or it is a SymPy objective, with `constraints` and
    `maximize`. Then a symbol that is declared an integer, or to have a sign, is held to that.
    """
    encoded = _input.problem(problem, constraints, maximize)
    published = {"cuts": cuts, "family": family, "as_published": as_published, "triangles": triangles}
    job = call("solve", encoded._replace(symbols=()), method=method, gap=gap, trace=trace, **published)
    report = run(reports.SolveReport, job, controls)
    if encoded.symbols and len(report.variables) != len(encoded.symbols):
        raise InputError(f"the symbols were read as {', '.join(report.variables)}: give them plainer names")
    return report


def call(job: str, encoded: Encoded, **options: object) -> Call:
    return Call({"job": job, **options}, encoded)


def run(report: type[AnyReport], job: Call, keywords: Mapping[str, Any]) -> AnyReport:
    job, controls = with_symbols(job, keywords)
    return report(job.run(**controls), job)


def with_symbols(job: Call, keywords: Mapping[str, Any]) -> tuple[Call, dict[str, Any]]:
    """Moves `set` and `variables` into the call, and returns the other keywords."""
    if unknown := keywords.keys() - MatrixControls.__annotations__:
        raise TypeError(f"{job.request['job'].replace('-', '_')}() got an unexpected keyword argument {min(unknown)!r}")
    controls = dict(keywords)
    _symbols_by_name(job.input)
    return job._replace(symbols=_symbols(controls.pop("set", None), controls.pop("variables", ()))), controls


def _symbols(values: Mapping[Any, object] | None, variables: Iterable[object]) -> dict[str, object]:
    names = variables.replace(",", " ").split() if isinstance(variables, str) else list(map(str, variables))
    return {"set": _values(values, "set"), "variables": names}


def _symbols_by_name(encoded: Encoded) -> dict[str, Any]:
    """The reader's name for each SymPy symbol. One that it would take for a constant or for others is refused."""
    symbols = sorted(encoded.symbols, key=str)
    if not symbols:
        return {}
    diagonal = "[[" + "], [".join(", ".join(str(a if a == b else 0) for b in symbols) for a in symbols) + "]]"
    try:
        read = json.loads(call("parse", Encoded(diagonal.encode())).run(threads=1))
    except InputError as error:
        raise InputError(f"a symbol's name cannot be read: {error.cause}") from None
    names = [row[position] for position, row in enumerate(read["matrix"])]
    for name, symbol in zip(names, symbols, strict=True):
        if name not in read.get("parameters", ()) or names.count(name) > 1:
            raise InputError(f"the symbol {symbol} would be read as a constant or as other symbols: rename it")
    return dict(zip(names, symbols, strict=True))


def _values(values: Mapping[Any, object] | None, option: str) -> dict[str, str] | None:
    return {str(name): _input.number(value, option) for name, value in values.items()} if values else None


def _vectors(source: Input) -> list[list[str]] | None:
    return None if source is None else _input.vectors(source)


def _constraints(constraints: Constraints) -> list[dict[str, object]]:
    return [
        {"matrix": parse(left)._fields["matrix"], "relation": relation, "value": _input.vectors([[right]])[0][0]}
        for left, relation, right in constraints
    ]


def _with_cuts(
    method: str, rounds: int | None, per_round: int | None, trace: bool, own: Sequence[str] = ()
) -> dict[str, object]:
    """A family of cuts stands for the method "cuts" with that family."""
    is_family = method not in ("auto", "cuts", *own)
    cuts = {"method": method if is_family else None, "rounds": rounds, "per_round": per_round, "trace": trace}
    return {"method": "cuts" if is_family else method, "cuts": {k: v for k, v in cuts.items() if v is not None}}


def _run_on_graph(job: str, graph: Input, options: dict[str, object], controls: Controls) -> reports.StableSetReport:
    encoded = _input.graph(graph)
    report = run(reports.StableSetReport, call(job, encoded, **options), controls)
    if encoded.vertices is not None:
        report.set = [encoded.vertices[number - 1] for number in report._fields["set"]]
    return report
