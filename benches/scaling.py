#!/usr/bin/env python3
"""Times `apigraph model` on generated crates whose JSON is about one and ten times the size of tokio's."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True
from measure import JSON_FLAGS, SCRATCH, built, header, medians, once, row


def many_items(count: int) -> str:
    methods = "".join(f"/// Does thing {m}.\npub fn method{m}(&self, x: Option<u8>) -> Vec<Self> {{ loop {{}} }}\n" for m in range(8))
    return "".join(f"#[derive(Clone, Debug)] pub struct Type{n} {{ pub field: u8 }}\nimpl Type{n} {{ {methods} }}\n" for n in range(count))


def deref_chains(count: int) -> str:
    """Chains of 100 steps: rustc refuses calls through more than 128."""
    deref = "impl std::ops::Deref for Type{0} {{ type Target = Type{1}; fn deref(&self) -> &Type{1} {{ &Type{1} }} }}\n"
    return "".join(
        f"pub struct Type{n};\nimpl Type{n} {{ pub fn method{n}(&self) {{}} }}\n" + (deref.format(n, n - 1) if n % 100 else "")
        for n in range(count)
    )


def glob_reexports(count: int) -> str:
    """The root has a glob over every tenth module, and each of those starts a series of globs."""
    return "".join(
        f"mod module{n} {{ pub fn function{n}() {{}} pub const VALUE{n}: u8 = 0; "
        + (f"pub use crate::module{n + 1}::*; }}\n" if n % 10 < 9 else "}\n")
        + (f"pub use module{n}::*;\n" if n % 10 == 0 else "")
        for n in range(count)
    )


def blanket_impls(count: int) -> str:
    types = "".join(f"#[derive(Clone)] pub struct Type{n};\n" for n in range(10))
    return types + "".join(f"pub trait Trait{n} {{ fn method{n}(&self) {{}} }}\nimpl<T: Clone> Trait{n} for T {{}}\n" for n in range(count))


def links(count: int) -> str:
    def docs(n: int) -> str:
        return "".join(f"/// See [`function{(n + step) % count}`], [`Vec::push`] and [it](function{step}#usage).\n" for step in range(5))

    return "".join(f"{docs(n)}///\n/// # Usage\npub fn function{n}() {{}}\n" for n in range(count))


SHAPES: list[tuple[str, Callable[[int], str], int]] = [
    ("Many items", many_items, 500),
    ("Long `Deref` chains", deref_chains, 700),
    ("Many glob re-exports", glob_reexports, 8000),
    ("Many blanket impls", blanket_impls, 1100),
    ("Many links", links, 10000),
]


def json_of(generate: Callable[[int], str], count: int) -> Path:
    folder = SCRATCH / f"{generate.__name__}-{count}"
    if not (folder / "generated.json").exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "lib.rs").write_text(generate(count))
        command = ["rustdoc", "lib.rs", "--crate-name=generated", "--edition=2021", "-Zunstable-options", "--output-format=json", "-o.", *JSON_FLAGS]
        subprocess.run(command, cwd=folder, check=True, env=os.environ | {"RUSTC_BOOTSTRAP": "1"})
    return folder / "generated.json"


if __name__ == "__main__":
    apigraph = built("bin", "apigraph")
    header("Shape", "JSON", "At 1×", "At 10×", "Time", "Memory")
    for label, generate, count in SHAPES:
        files = [json_of(generate, count), json_of(generate, count * 10)]
        runs = [lambda file=file: once([apigraph, "model", "--rustdoc-json", file, "-o", SCRATCH / "model.json"]) for file in files]
        small, large = medians(5, *runs)
        sizes = " and ".join(f"{file.stat().st_size / 1e6:.0f}" for file in files) + " MB"
        row(label, sizes, small, large, f"× {large.seconds / small.seconds:.1f}", f"× {large.megabytes / small.megabytes:.1f}")
