# shellcheck shell=bash disable=SC2154 # need_python_packages sets python_tools.
# Builds the Python package, for its tests and its benchmark. Source it after common.sh.

# Builds a wheel with the Cargo profile PROFILE, in an environment that also has the packages after it.
# Exports ORTHANT_WHEEL, and the PYTHONPATH with which "$python_tools/python" imports it.
build_python_package() {
  local profile=$1 folder=${CARGO_TARGET_DIR:-$PWD/target}/python/$1
  need_rust
  need_python_packages "python-$profile" --no-compile \
    dask==2026.8.0 distributed==2026.8.0 maturin==1.16.0 numpy==2.4.6 "${@:2}"
  say "Building the Python wheel"
  rm -rf "$folder"
  "$python_tools/maturin" build --quiet --profile "$profile" --interpreter "$python_tools/python" --out "$folder"
  ORTHANT_WHEEL=$(echo "$folder"/*.whl)
  PYTHONPATH=$folder/package
  "$python_tools/python" -m zipfile --extract "$ORTHANT_WHEEL" "$PYTHONPATH"
  export ORTHANT_WHEEL PYTHONPATH
}

# The arguments go to pytest.
test_python_package() {
  build_python_package dev ipykernel==7.4.0 matplotlib==3.11.2 nbclient==0.11.0 networkx==3.6.1 pandas==3.1.2 \
    pytest==9.2.0 scipy==1.17.1 sympy==1.14.0
  say "Testing the Python package"
  "$python_tools/pytest" "$@"
}
