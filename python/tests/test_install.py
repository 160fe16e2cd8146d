"""Installs the package into fresh environments outside the checkout, and runs the manual's notebook."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

CHECKOUT = Path(__file__).parents[2]
PROGRAM = """
import importlib.resources, json, orthant
horn = "[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]"
conditions = orthant.conditions("[1 t; t 4]")
print(json.dumps({
    "home": orthant.__file__,
    "files": [file.name for file in importlib.resources.files(orthant).iterdir()],
    "verdict": orthant.check(horn, certificate="proof.json").verdict,
    "bound": orthant.bound(horn, hierarchy="k", level=0).bound,
    "holds": conditions.function([-2.1, -1.9]).tolist(),
}))
"""


def execute(*words, cwd=None, **settings):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | settings
    done = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install_and_run(source, *options, **settings):
    home = Path("environment").absolute()
    execute(sys.executable, "-m", "venv", "--without-pip", home)
    pip = [sys.executable, "-m", "pip", "--python", home / "bin/python"]
    execute(*pip, "install", "--no-compile", *options, source, **settings)
    assert {package["name"] for package in json.loads(execute(*pip, "list", "--format=json"))} == {"numpy", "orthant"}

    result = json.loads(execute(home / "bin/python", "-c", PROGRAM, PATH=""))
    assert Path(result["home"]).is_relative_to(home) and {"py.typed", "_native.pyi"} <= set(result["files"])
    assert result["verdict"] == "copositive-boundary"
    # Parrilo's level 0 gives 2/√5 − 1 for the Horn matrix, from the Lovász number of the pentagon.
    assert result["bound"] == pytest.approx(2 / 5**0.5 - 1, abs=1e-6)
    # The matrix is copositive from t = −√(1 · 4) on.
    assert result["holds"] == [False, True]
    assert execute(home / "bin/orthant", "verify", "proof.json", PATH="").startswith("The proof is valid")


def test_the_wheel_needs_no_compiler():
    wheel = os.environ["ORTHANT_WHEEL"]
    assert "-abi3-" in wheel
    install_and_run(wheel, "--only-binary=:all:")


def test_pip_builds_it_from_a_git_url():
    # A repository of the files as they are now, committed or not.
    repository = Path("repository").absolute()
    for name in execute("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=CHECKOUT).split(
        "\0"
    ):
        if (CHECKOUT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, repository / name)
    identity = ["-c", "user.name=Orthant", "-c", "user.email=orthant@example.invalid", "-c", "commit.gpgsign=false"]
    for words in [["init"], ["add", "--all"], ["commit", "--no-verify", "--message", "Install"]]:
        execute("git", *identity, *words, cwd=repository)

    # A release build would take minutes, so this one shares the checkout's compiled dependencies. What Cargo must
    # compile again is not optimized, which also keeps it from replacing the checkout's own files.
    again = ["blas", "lapack", "clarabel", "orthant", "orthant-python"]
    arguments = "".join(f" --config profile.dev.package.{name}.opt-level=0" for name in again)
    target = os.environ.get("CARGO_TARGET_DIR", str(CHECKOUT / "target"))
    install_and_run(
        f"git+{repository.as_uri()}", MATURIN_PEP517_ARGS="--profile dev" + arguments, CARGO_TARGET_DIR=target
    )


def test_the_notebook_runs_and_draws_its_region():
    notebook = nbformat.read(CHECKOUT / "examples/region.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=600).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {"image/png", "text/latex"} <= {kind for output in outputs for kind in output.get("data", {})}
    printed = "".join(output.get("text", "") for output in outputs)
    assert printed == "The formula and the exact test differ at 0 of 14400 points.\n"
