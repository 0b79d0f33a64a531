#!/usr/bin/env python3
"""Prints the side-by-side tables of docs/performance.md. Uses cargo-public-api if it is on PATH."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

sys.dont_write_bytecode = True
from measure import JSON_FLAGS, SCRATCH, Cost, built, header, medians, once, row

CRATES = [("syn", "3.0.10", "--features=full"), ("tokio", "1.54.2", "--features=full"), ("web-sys", "0.3.107", "--all-features")]


def source_of(name: str, version: str) -> Path:
    folder = SCRATCH / f"{name}-{version}"
    if not folder.exists():
        SCRATCH.mkdir(parents=True, exist_ok=True)
        subprocess.run(["cargo", "info", "--quiet", f"{name}@{version}"], cwd=Path.home(), check=True, stdout=subprocess.DEVNULL)
        home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
        shutil.copytree(next(home.glob(f"registry/src/*/{name}-{version}")), folder)
        (folder / "Cargo.lock").unlink(missing_ok=True)
        with open(folder / "Cargo.toml", "a") as manifest:
            manifest.write("\n[workspace]\n")
    return folder


def json_of(name: str, version: str, features: str) -> Path:
    """Kept apart from the source, so that every tool has the same input."""
    file = SCRATCH / f"{name.replace('-', '_')}.json"
    if not file.exists():
        folder = source_of(name, version)
        command = ["cargo", "rustdoc", "--quiet", "--lib", "--target-dir=json", "-Zunstable-options", "--output-format=json", features, "--", *JSON_FLAGS]
        subprocess.run(command, cwd=folder, check=True, env=os.environ | {"RUSTC_BOOTSTRAP": "1"})
        shutil.copy(folder / "json" / "doc" / file.name, file)
    return file


def from_json(apigraph: Path) -> None:
    plain, peer, out = built("bench", "plain_parse"), shutil.which("cargo-public-api"), SCRATCH / "model.json"
    header("Crate", "JSON", "Model", "Plain parse", "apigraph", "× plain", "cargo-public-api", "× apigraph")
    for name, version, features in CRATES:
        file = json_of(name, version, features)
        base, ours = medians(11, lambda: once([plain, file]), lambda: once([apigraph, "model", "--rustdoc-json", file, "-o", out], SCRATCH))
        theirs = medians(3, lambda: once([peer, "--rustdoc-json", file], SCRATCH))[0] if peer else None
        sizes = [f"{path.stat().st_size / 1e6:.1f} MB" for path in (file, out)]
        row(name, *sizes, base, ours, f"{ours.seconds / base.seconds:.2f}", theirs or "not installed", f"{theirs.seconds / ours.seconds:.1f}" if theirs else "")


def from_source(apigraph: Path) -> None:
    name, version, features = CRATES[1]
    folder = source_of(name, version)
    doc, check = ["cargo", "doc", "--no-deps", features], [apigraph, "check", features]

    def after_edit(command: list[str | Path]) -> Cost:
        (folder / "src" / "lib.rs").touch()
        return once(command, folder)

    once(doc, folder), once(check, folder)
    base, edited, unchanged = medians(5, lambda: after_edit(doc), lambda: after_edit(check), lambda: once(check, folder))
    header(f"On {name}", "Time", "× `cargo doc`")
    for label, cost in [("`cargo doc --no-deps`, after an edit", base), ("`apigraph check`, after an edit", edited), ("`apigraph check`, nothing changed", unchanged)]:
        row(label, f"{cost.seconds:.2f} s", f"{cost.seconds / base.seconds:.2f}")


if __name__ == "__main__":
    binary = built("bin", "apigraph")
    from_json(binary)
    from_source(binary)
